// Each module listens to the state and draws its own part. The frame goes first: the views measure it.

import "./frame.js";
import "./controls.js";
import "./palettes.js";
import "./shaping.js";
import "./text-view.js";
import "./run.js";
import "./grid-view.js";
import "./glyph-view.js";
import "./keys.js";
import { followFont } from "./live.js";

followFont();
