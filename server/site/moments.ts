import { DateTime } from "luxon";
import type { Config } from "../content/config.js";

/** For messages to writers, such as `3 March 2027 at 09:30 (Europe/Paris)`. */
export const momentInWords = (instant: number, { timezone }: Config): string =>
  `${DateTime.fromMillis(instant, { zone: timezone, locale: "en-GB" }).toFormat("d LLLL yyyy 'at' HH:mm")} (${timezone})`;

/** Such as `3 March 2027`. */
export const dayInWords = (instant: number, { timezone }: Config): string =>
  DateTime.fromMillis(instant, { zone: timezone, locale: "en-GB" }).toFormat("d LLLL yyyy");
