//! A standalone TikZ picture that pdfLaTeX compiles.

use crate::figure::{Figure, FigureEdge, Point, Shape, Stroke};
use sojourn_base::collections::Map;
use sojourn_base::number::GREEK;
use sojourn_base::text::{RawDiagnostic, Read, decomposed, shortened};
use std::fmt::Write;

/// Limits that keep a picture within TeX's memory and its largest dimension.
const MOST_ARROWS: usize = 2000;
const LARGEST_COORDINATE: i32 = 7000;
const LONGEST_TEXT: usize = 100;
/// The same in a picture of the page, where a note may fill a line.
const LONGEST_PIECE: usize = 200;

/// Its colours and styles are those of the page in the light theme.
const PREAMBLE: &str = include_str!("preamble.tex");
const END: &str = "\\end{tikzpicture}\n\\end{document}\n";

/// The distances between the columns of a figure, and between its rows, in points.
const COLUMN: usize = 150;
const ROW: usize = 100;

/// Wraps a picture that the page has drawn in a document. `pieces` alternate between TikZ code and plain text. Text
/// that comes while the code has a `$` open is escaped for math mode.
pub fn around(pieces: &[String]) -> String {
    let (mut text, mut is_in_formula) = (String::from(PREAMBLE), false);
    for (position, piece) in pieces.iter().enumerate() {
        if position % 2 == 0 {
            is_in_formula ^= piece.matches('$').count() % 2 == 1;
            text += piece;
        } else if is_in_formula {
            text += &piece.chars().take(LONGEST_TEXT).map(in_formula).collect::<String>();
        } else {
            text += &escaped(&shortened(piece, LONGEST_PIECE));
        }
    }
    text + END
}

pub fn write(figure: &Figure) -> Read<String> {
    if figure.edges.len() > MOST_ARROWS {
        let message = format!("the picture has more than {MOST_ARROWS} arrows, the limit for TikZ");
        return Err(RawDiagnostic::error(None, message).hint("minimise the model first, or write `.dot`"));
    }
    let positions = columns(figure);
    let shrink = positions.iter().flatten().map(|c| c.saturating_abs() / LARGEST_COORDINATE + 1).max().unwrap_or(1);
    let mut text = String::from(PREAMBLE);
    for (index, (node, [x, y])) in figure.nodes.iter().zip(positions).enumerate() {
        let shape = match node.shape {
            Shape::State => "state",
            Shape::Dot => "dot",
            Shape::Start => "start",
        };
        let _ = writeln!(text, "\\node[{shape}] (n{index}) at ({},{}) {{}};", x / shrink, y / shrink);
        if !node.name.is_empty() {
            let name = escaped(&shortened(&node.name, 22));
            let _ = writeln!(text, "\\node[caption, below=2pt] at (n{index}.south) {{{name}}};");
        }
    }
    let mut parallel = Map::default();
    for edge @ FigureEdge { from, to, label, .. } in &figure.edges {
        let style = match edge.stroke {
            Stroke::Action if figure.nodes[*from].shape == Shape::Start => "initial",
            Stroke::Action if label == "τ" => "hidden",
            Stroke::Action => "action",
            Stroke::Time if label.starts_with(|c: char| c.is_ascii_digit()) => "rate",
            Stroke::Time => "duration",
            Stroke::Branch => "probability",
        };
        let _ = write!(text, "\\draw[{style}{}] ", if figure.ends_in_dot(edge) { "" } else { ", ->" });
        let rank = *parallel.entry((from, to)).and_modify(|rank| *rank += 1).or_insert(0) % 5;
        let label = escaped(&shortened(label, LONGEST_TEXT));
        let way = if from == to {
            format!("out=120, in=60, loop, distance={}pt", 35 + 25 * rank)
        } else {
            format!("bend left={}", 15 + 20 * rank)
        };
        let _ = writeln!(text, "(n{from}) to[{way}] node[auto, inner sep=3pt] {{{label}}} (n{to});");
    }
    Ok(text + END)
}

/// A breadth-first layout: a node's column is its distance from the start.
fn columns(figure: &Figure) -> Vec<Point> {
    let mut positions: Vec<Option<Point>> = vec![None; figure.nodes.len()];
    let mut column: Vec<usize> =
        (0..positions.len()).filter(|&node| figure.nodes[node].shape == Shape::Start).collect();
    for x in (0..).step_by(COLUMN) {
        let top = -((ROW * column.len() / 2) as i32);
        for (&node, y) in column.iter().zip((top..).step_by(ROW)) {
            positions[node] = Some([x, y]);
        }
        let next =
            figure.edges.iter().filter(|edge| column.contains(&edge.from) && positions.get(edge.to) == Some(&None));
        column = next.map(|edge| edge.to).collect::<sojourn_base::collections::Interner<usize>>().into_iter().collect();
        if column.is_empty() {
            break;
        }
    }
    positions.into_iter().map(Option::unwrap_or_default).collect()
}

const ACCENTS: [(char, char); 8] = [
    ('\u{300}', '`'),
    ('\u{301}', '\''),
    ('\u{302}', '^'),
    ('\u{303}', '~'),
    ('\u{308}', '"'),
    ('\u{30a}', 'r'),
    ('\u{30c}', 'v'),
    ('\u{327}', 'c'),
];

fn in_formula(character: char) -> String {
    let text = escaped(&character.to_string());
    match character {
        '0'..='9' | 'a'..='z' | 'A'..='Z' | ' ' | '+' | '=' | '/' | '(' | ')' | '.' | ',' | '\'' => character.into(),
        _ if text.starts_with('$') => format!("{} ", text.trim_matches('$')),
        _ => format!("\\textnormal{{{text}}}"),
    }
}

/// Text that TeX prints as it is. A character that the standard fonts lack appears as its code.
fn escaped(text: &str) -> String {
    let one = |c: char| match c {
        '#' | '$' | '%' | '&' | '{' | '}' | '_' => format!("\\{c}"),
        '\\' | '^' | '~' | '"' | '`' | '<' | '>' | '|' => format!("\\texttt{{\\char{}}}", c as u32),
        '-' => "-{}".into(),
        '…' => "\\dots{}".into(),
        '≈' => "$\\approx$".into(),
        '≠' => "$\\neq$".into(),
        '→' => "$\\rightarrow$".into(),
        '∞' => "$\\infty$".into(),
        '“' => "``".into(),
        '”' => "''".into(),
        '×' => "$\\times$".into(),
        '·' => "$\\cdot$".into(),
        '−' => "$-$".into(),
        '₀'..='₉' => format!("$_{}$", c as u32 - '₀' as u32),
        '¹' | '²' | '³' | '⁰' | '⁴'..='⁹' => {
            format!("$^{}$", "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c).unwrap_or_default())
        }
        'ß' => "\\ss{}".into(),
        ' '..='~' => c.into(),
        _ => {
            let greek = GREEK.split(' ').find_map(|entry| entry.strip_prefix(c)).map(|name| format!("$\\{name}$"));
            let accented = || match decomposed(&c.to_string()).chars().collect::<Vec<char>>()[..] {
                [base @ ('a'..='z' | 'A'..='Z'), mark] => {
                    ACCENTS.iter().find(|a| a.0 == mark).map(|a| format!("\\{}{{{base}}}", a.1))
                }
                _ => None,
            };
            greek.or_else(accented).unwrap_or_else(|| format!("[U+{:04X}]", c as u32))
        }
    };
    text.chars().map(one).collect()
}
