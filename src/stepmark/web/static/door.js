// A link carries its secret after the #, which no server sees. It is sent in a form instead.

const form = document.getElementById("door");

function enter() {
  if (location.hash.length < 20) return;
  form.elements.secret.value = location.hash.slice(1);
  history.replaceState(null, "", location.pathname + location.search);
  form.submit();
}

addEventListener("hashchange", enter);
enter();
