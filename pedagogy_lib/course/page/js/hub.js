// The script of hub.html: see mirror.js. On a web site it does nothing, as any page could frame it.

import { mirror, storesEachFileApart } from "./mirror.js";
import { openWork } from "./work.js";

if (storesEachFileApart() && parent !== window) mirror(openWork(), parent, true);
