import { AGREED_INTERFACES, SGD_WITH_S6C } from "../../../crds/applications.ts";
import type { Inspection } from "../../inspection/inspection.ts";

type Agreement = Readonly<Record<"inbound" | "outbound", readonly number[]>>;

/** The commands of the message's application, if its partner's RealmList opens that. */
export function agreementOf({ partner, message }: Inspection): Agreement | undefined {
  const name = partner?.interfaces?.find((each) => AGREED_INTERFACES[each].applicationId === message.applicationId);
  if (name === "SGd" && partner?.interfaces?.includes("S6c")) return SGD_WITH_S6C;
  return name && AGREED_INTERFACES[name];
}
