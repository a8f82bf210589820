//! A standalone TikZ picture that pdfLaTeX compiles.

use super::Read;
use super::figure::{Figure, FigureEdge, Point, Shape, Stroke};
use crate::collections::Map;
use crate::text::{RawDiagnostic, decomposed, shortened};
use std::fmt::Write;

/// TeX's memory and its largest dimension hold no more.
const MOST_ARROWS: usize = 2000;
const LARGEST_COORDINATE: i32 = 7000;

const PREAMBLE: &str = r"\documentclass[tikz,border=6pt]{standalone}
\usetikzlibrary{arrows.meta}
\begin{document}
\begin{tikzpicture}[x=1pt, y=-1pt, >=Stealth, font=\small, caption/.style={font=\scriptsize},
  state/.style={circle, draw, minimum size=24pt}, dot/.style={circle, fill, inner sep=1.5pt}, start/.style={},
  action/.style={}, time/.style={double}, branch/.style={dashed}, lit/.style={orange!80!black, thick}]
";

pub(crate) fn write(figure: &Figure) -> Read<String> {
    if figure.edges.len() > MOST_ARROWS {
        let message = format!("the picture has more than {MOST_ARROWS} arrows, the limit for TikZ");
        return Err(RawDiagnostic::error(None, message).hint("minimise the model first, or write `.dot`"));
    }
    let positions =
        figure.nodes.iter().map(|node| node.at).collect::<Option<Vec<Point>>>().unwrap_or_else(|| columns(figure));
    let shrink = positions.iter().flatten().map(|c| c.saturating_abs() / LARGEST_COORDINATE + 1).max().unwrap_or(1);
    let point = |[x, y]: Point| format!("({},{})", x / shrink, y / shrink);
    let lit = |is_lit| if is_lit { ", lit" } else { "" };
    let mut text = String::from(PREAMBLE);
    for (index, (node, at)) in figure.nodes.iter().zip(positions).enumerate() {
        let shape = match node.shape {
            Shape::State => "state",
            Shape::Dot => "dot",
            Shape::Start => "start",
        };
        let _ = writeln!(text, "\\node[{shape}{}] (n{index}) at {} {{}};", lit(node.lit), point(at));
        if !node.name.is_empty() {
            let place =
                node.name_at.map_or(format!(", below] at (n{index}.south)"), |at| format!("] at {}", point(at)));
            let _ = writeln!(text, "\\node[caption{place} {{{}}};", escaped(&shortened(&node.name, 30)));
        }
    }
    let mut parallel = Map::default();
    for edge @ FigureEdge { from, to, label, .. } in &figure.edges {
        let stroke = match edge.stroke {
            Stroke::Action => "action",
            Stroke::Time => "time",
            Stroke::Branch => "branch",
        };
        let _ =
            write!(text, "\\draw[{stroke}{}{}] ", if figure.ends_in_dot(edge) { "" } else { ", ->" }, lit(edge.lit));
        let rank = *parallel.entry((from, to)).and_modify(|rank| *rank += 1).or_insert(0) % 5;
        let label = escaped(&shortened(label, 100));
        let _ = match &edge.route {
            Some((curve, centre)) if !curve.is_empty() => {
                let piece =
                    |p: &[Point]| format!(" .. controls {} and {} .. {}", point(p[0]), point(p[1]), point(p[2]));
                let pieces: String = curve[1..].chunks_exact(3).map(piece).collect();
                // The arrowhead goes on the last point of the path, so the path must not move on to the label.
                let label = if label.is_empty() { label } else { format!(" node at {} {{{label}}}", point(*centre)) };
                writeln!(text, "{}{pieces}{label};", point(curve[0]))
            }
            _ if from == to => {
                let reach = 25 + 18 * rank;
                writeln!(
                    text,
                    "(n{from}) to[out=120, in=60, loop, distance={reach}pt] node[above] {{{label}}} (n{to});"
                )
            }
            _ => writeln!(text, "(n{from}) to[bend left={}] node[auto] {{{label}}} (n{to});", 15 + 20 * rank),
        };
    }
    Ok(text + "\\end{tikzpicture}\n\\end{document}\n")
}

/// Puts each node in the column of its distance from the start.
fn columns(figure: &Figure) -> Vec<Point> {
    let mut positions: Vec<Option<Point>> = vec![None; figure.nodes.len()];
    let mut column: Vec<usize> =
        (0..positions.len()).filter(|&node| figure.nodes[node].shape == Shape::Start).collect();
    for x in (0..).step_by(100) {
        let top = -35 * column.len() as i32;
        for (&node, y) in column.iter().zip((top..).step_by(70)) {
            positions[node] = Some([x, y]);
        }
        let next =
            figure.edges.iter().filter(|edge| column.contains(&edge.from) && positions.get(edge.to) == Some(&None));
        column = next.map(|edge| edge.to).collect::<crate::collections::Interner<usize>>().into_iter().collect();
        if column.is_empty() {
            break;
        }
    }
    positions.into_iter().map(Option::unwrap_or_default).collect()
}

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi \
    ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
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

/// Text that TeX prints as it is. A character that the standard fonts lack appears as its code.
fn escaped(text: &str) -> String {
    let one = |c: char| match c {
        '#' | '$' | '%' | '&' | '{' | '}' | '_' => format!("\\{c}"),
        '\\' | '^' | '~' | '"' | '`' | '<' | '>' | '|' => format!("\\texttt{{\\char{}}}", c as u32),
        '-' => "-{}".into(),
        '…' => "\\dots{}".into(),
        '≈' => "$\\approx$".into(),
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
