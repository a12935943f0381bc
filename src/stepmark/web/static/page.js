// What every page needs: words, requests, storage, local times and enlarged figures.

const words = JSON.parse(document.getElementById("words").textContent);
const formToken = document.querySelector("meta[name=form-token]").content;
export const language = document.documentElement.lang;

export const say = (phrase, values = {}) => words[phrase].replace(/\{(\w+)\}/g, (_, name) => values[name]);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Never throws: `status` is 0 where the server's own reply did not arrive. */
export async function ask(url, body, options = {}) {
  const address = new URL(url, location.href);
  address.searchParams.set("in", language);
  try {
    const response = await fetch(address, {
      method: body ? "POST" : "GET",
      headers: { "Content-Type": "application/json", "X-Form-Token": formToken },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout?.(20000),
      ...options,
    });
    return { ...(await response.json()), status: response.status };
  } catch {
    return { status: 0, message: say("no_connection") };
  }
}

/** The browser's storage, which may be full or switched off. */
export const kept = {
  get(key, otherwise) {
    try {
      return JSON.parse(localStorage.getItem(`stepmark.${key}`)) ?? otherwise;
    } catch {
      return otherwise;
    }
  },
  set(key, value) {
    try {
      if (value === undefined) localStorage.removeItem(`stepmark.${key}`);
      else localStorage.setItem(`stepmark.${key}`, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },
  keys(prefix) {
    try {
      return Object.keys(localStorage)
        .filter((key) => key.startsWith(`stepmark.${prefix}`))
        .map((key) => key.slice("stepmark.".length));
    } catch {
      return [];
    }
  },
};

const locale = navigator.languages.find((tag) => tag.startsWith(language)) ?? language;
export const clockTime = (moment) => moment.toLocaleTimeString(locale);
export const dateAndTime = (moment) =>
  moment.toLocaleString(locale, {
    day: "numeric", month: "short", year: "numeric", hour: "2-digit", minute: "2-digit", timeZoneName: "short",
  });

for (const time of document.querySelectorAll("time[datetime]")) {
  time.textContent = dateAndTime(new Date(time.dateTime));
}

function enlarge(image) {
  const close = element("button", { type: "button", onclick: () => dialog.close() }, say("close"));
  const view = element("div", { className: "view", tabIndex: 0 }, element("img", { src: image.src, alt: image.alt }));
  const dialog = element("dialog", { className: "enlarged", ariaLabel: image.alt }, close, view);
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
}

for (const image of document.querySelectorAll("figure img")) {
  const button = element("button", { type: "button", className: "enlarge", title: say("enlarge") });
  button.addEventListener("click", () => enlarge(image));
  image.replaceWith(button);
  button.append(image);
}

for (const form of document.querySelectorAll("form[data-confirm]")) {
  form.addEventListener("submit", (event) => confirm(form.dataset.confirm) || event.preventDefault());
}
