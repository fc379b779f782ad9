from common.notes import Note
from tariffs.models.versions import TariffVersion, faults_stopping_introduction
from tariffs.queries.reviews import findings_of


@faults_stopping_introduction.fill
def _faults(draft: TariffVersion) -> list[Note]:
    return [found.note for found in findings_of(draft, user=None) if found.stops_introduction]
