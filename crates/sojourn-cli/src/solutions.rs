//! The solutions for a constant, for a reader.

use sojourn::{Solution, Solutions};

pub fn render(found: &Solutions, unknown: &str) -> String {
    let mut lines: Vec<String> = found.solutions.iter().map(|it| line(it, unknown, found.any_value)).collect();
    match (&found.reason, lines.is_empty()) {
        (Some(reason), true) => lines.push(format!("undecided: {reason}")),
        (Some(reason), false) => lines.push(format!("some other values have no verdict: {reason}")),
        (None, true) => lines.push(format!("no value of {unknown} was found that makes them equivalent")),
        (None, false) => {}
    }
    lines.join("\n") + "\n"
}

fn line(Solution { value, for_all, positive, .. }: &Solution, unknown: &str, any_value: bool) -> String {
    let mut line = if any_value { format!("any value of {unknown}") } else { format!("{unknown} = {value}") };
    if !for_all.is_empty() {
        line += &format!("    for all {}", for_all.join(", "));
    }
    if !positive.is_empty() {
        line += &format!(" with {} > 0", positive.join(" > 0 and "));
    }
    line
}
