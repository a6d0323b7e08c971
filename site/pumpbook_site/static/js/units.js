// The system of units to start in, which must be known before Python is. See Page.units.

// A copy of the reader's choice, since the page cannot wait for the database.
export const CHOSEN_UNITS = "pumpbook-units";
// The United States, its territories, and Liberia. Other gallons are not the US gallon.
const US_REGION = /^[a-z]+(-[a-z]{4})?-(US|AS|GU|MP|PR|UM|VI|LR)\b/i;

export const localeUnits = () => (US_REGION.test(navigator.language) ? "us" : "si");

function chosenUnits() {
  try {
    return localStorage.getItem(CHOSEN_UNITS);
  } catch {
    return null;
  }
}

/** "si" or "us", for a page whose link has these names and values. */
export function startingUnits(named) {
  const units = named.get("units") || chosenUnits() || (named.get("embed") === "1" ? "si" : localeUnits());
  return /^\s*us\b/i.test(units) ? "us" : "si";
}
