import { Userdata } from "../../runtime/values.js";

/** `json.null` and `cjson.null`. It holds nothing, so all machines share it. */
export const JSON_NULL = new Userdata();

/** How deep JSON may nest, in text and between Lua and JavaScript. */
export const MAX_JSON_DEPTH = 1000;
