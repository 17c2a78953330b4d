// Conveniences only: every page works without this script.

const login = document.getElementById("login");
const token = new URLSearchParams(location.hash.slice(1)).get("token");
if (login && token) {
  history.replaceState(null, "", location.pathname);
  login.elements.token.value = token;
  login.submit();
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !confirm(question)) {
    event.preventDefault();
  } else if (form.dataset.busy && event.submitter) {
    const button = event.submitter;
    const label = button.textContent;
    button.textContent = form.dataset.busy;
    addEventListener("pagehide", () => (button.textContent = label), { once: true });
  }
});

// The clipboard is only offered on HTTPS and on loopback.
for (const button of navigator.clipboard ? document.querySelectorAll("[data-copy]") : []) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).value);
    button.textContent = "Copied";
  });
}

for (const input of document.querySelectorAll("[data-megabytes]")) {
  input.addEventListener("change", () => {
    const limit = input.dataset.megabytes;
    const tooLarge = input.files[0]?.size > limit * 1024 * 1024;
    input.setCustomValidity(tooLarge ? `This file is larger than the limit of ${limit} MB.` : "");
  });
}

for (const image of document.querySelectorAll("img[data-failure]")) {
  const explain = () => image.replaceWith(image.dataset.failure);
  image.addEventListener("error", explain);
  if (image.complete && !image.naturalWidth) explain();
}
