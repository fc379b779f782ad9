from billing.statements.printouts.letters import render_letters
from billing.statements.printouts.statements import statement_letters
from tests.pdfs import pdf_text


def printed(*statements):
    return render_letters(statement_letters([statement.pk for statement in statements]))


def text_of(statement):
    return pdf_text(printed(statement))


def downloaded(response):
    return b"".join(response.streaming_content)


def attachment(message):
    [file] = message.iter_attachments()
    return file.get_content()
