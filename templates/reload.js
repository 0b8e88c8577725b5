// Added to each page by `prumo serve`: reloads after a build, and shows what stopped one.
const loadedBuild = Number(document.currentScript.dataset.build);
let banner;

async function poll() {
  try {
    const { build, problems } = await (await fetch("/_preview/state")).json();
    if (build !== loadedBuild) return location.reload();
    if (problems.length && !banner) {
      banner = Object.assign(document.createElement("pre"), { textContent: problems.join("\n"), role: "alert" });
      banner.style.cssText =
        "position:sticky;top:0;z-index:9;margin:0;padding:1em;white-space:pre-wrap;background:#a3281c;color:#fff";
      document.body.prepend(banner);
    }
  } catch {
    return; // The server has stopped.
  }
  setTimeout(poll, 250);
}

poll();
