// Says whether the site works offline, and offers a new release without forcing it.
import { showBanner } from "./banners.js";
import { watchOffline } from "./offline.js";

const STATUS = {
  saving: "Saving for offline use…",
  ready: "Ready to work offline",
  unavailable: "This browser is not keeping an offline copy",
};

export function keepOffline() {
  const { dataset } = document.documentElement;
  const report = (status) => {
    if (dataset.offline === "saving" && status === "ready" && !("embed" in dataset)) {
      showBanner("offline", "Saved. Every page now works offline.", { seconds: 4 });
    }
    dataset.offline = status;
    document.getElementById("offline").textContent = STATUS[status];
  };
  watchOffline(report, (accept) => {
    const update = async () => {
      if (await accept()) location.reload();
      else offer("Close your other pumpbook tabs first, then update.");
    };
    const offer = (text) => showBanner("update", text, { action: ["Update now", update] });
    offer("A new version is ready. Your projects will be kept.");
  });
}
