// Reloads when the exam opens, a little apart for each student; and each minute, in case it moves.

const seconds = Number(document.getElementById("waiting").dataset.seconds);

async function look() {
  const isUp = await fetch(location.href, { method: "HEAD" }).then(({ ok }) => ok, () => false);
  if (isUp) location.reload();
  else setTimeout(look, 3000);
}

setTimeout(look, 1000 * (Math.min(seconds, 60) + 0.2 + 2 * Math.random()));
