// Defines both elements.

import "./check";
import "./exercise";
