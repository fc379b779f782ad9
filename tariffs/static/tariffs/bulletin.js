// The review page: shows a doubt's line in the source, and copies suggestions into answers.

const source = document.querySelector(".bl-source");

function showLine(link) {
  const line = link && document.querySelector(link.hash);
  if (!line) return;
  source.querySelector(".bl-shown")?.classList.remove("bl-shown");
  line.classList.add("bl-shown");
  source.scrollTop = line.offsetTop - source.clientHeight / 3;
}

function useSuggestion(button) {
  document.getElementById(button.dataset.fills).value = button.value;
}

document.querySelector(".bl-review").addEventListener("click", (event) => {
  const target = event.target.closest(".bl-place, .bl-suggestion, .bl-all");
  if (target?.matches(".bl-place")) {
    event.preventDefault();
    showLine(target);
    if (getComputedStyle(source).position !== "sticky") source.scrollIntoView();
  } else if (target?.matches(".bl-suggestion")) {
    useSuggestion(target);
  } else if (target) {
    target.closest(".bl-doubt").querySelectorAll(".bl-suggestion").forEach(useSuggestion);
  }
});

document.querySelector(".bl-review form").addEventListener("focusin", (event) => {
  showLine(event.target.closest(".bl-doubt")?.querySelector(".bl-place"));
});

const firstQuoted = document.querySelector(".bl-doubt:has(blockquote) .bl-place");
showLine(firstQuoted ?? document.querySelector(".bl-prices .bl-place"));

// The page is long, so a refused answer would otherwise be out of sight.
document
  .querySelector(".bl-review :is(.bl-error, [aria-invalid=true])")
  ?.scrollIntoView({ block: "center" });
