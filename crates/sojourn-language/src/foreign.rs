//! Recognises the notations of CCS, CSP and PEPA in an item that does not parse. Each gets one message in a text,
//! however often it is used, with this language's spelling and what differs in meaning.

use crate::lexer::TokenKind::{Number, Symbol, Word};
use crate::lexer::is_line_end;
use crate::parser::Parser;
use sojourn_base::text::{Place, RawDiagnostic, quoted};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ForeignNotation {
    Comment,
    Declaration,
    Conditional,
    Bar,
    CoAction,
    Restriction,
    Relabelling,
    CspChoice,
    CspParallel,
    Activity,
    Copies,
    Cooperation,
    PepaHiding,
}

/// A use of another notation, from the next token on.
struct Sighting {
    notation: ForeignNotation,
    tokens: usize,
}

impl Parser<'_> {
    /// What to say of the tokens from `start` up to the next one, which are an item with this error.
    pub fn translations(&mut self, start: usize, error: RawDiagnostic) -> Vec<RawDiagnostic> {
        let (end, error_start) = (std::mem::replace(&mut self.at, start), error.place.unwrap_or_default().start);
        let (mut own, mut said) = (Some(error), Vec::new());
        while self.at < end {
            let Some(Sighting { notation, tokens }) = self.sighting(error_start) else {
                self.at += 1;
                continue;
            };
            let place = self.peek(0).place.to(self.peek(tokens - 1).place);
            own.take_if(|_| place.start <= error_start);
            said.extend(self.first_translation(notation, place));
            self.at += tokens;
        }
        self.at = end;
        own.into_iter().chain(said).collect()
    }

    pub fn at_declaration(&self) -> bool {
        let is_named = matches!(self.peek(1).kind, Word(_)) && !self.peek(1).starts_line;
        is_named && (self.is_word("agent") || self.is_word("proc")) && matches!(self.spelling(2), "=" | "(")
    }

    /// Skips the `agent` of `agent P = …`, so that the definition is read all the same. Its error, the first time.
    pub fn declaration(&mut self) -> Option<RawDiagnostic> {
        let keyword = self.at_declaration().then(|| self.next())?;
        self.first_translation(ForeignNotation::Declaration, keyword)
    }

    /// `None` if the notation has had its message.
    fn first_translation(&mut self, notation: ForeignNotation, place: Place) -> Option<RawDiagnostic> {
        if self.translated.contains(&notation) {
            return None;
        }
        self.translated.push(notation);
        Some(self.translation(notation, place))
    }

    fn spelling(&self, ahead: usize) -> &str {
        self.peek(ahead).place.text(self.text)
    }

    /// The number of tokens up to and with the first `close` on this line, if that is near.
    fn up_to(&self, close: &str) -> Option<usize> {
        let mut near = (1..40).take_while(|&ahead| !self.peek(ahead).starts_line);
        near.find(|&ahead| self.spelling(ahead) == close).map(|ahead| ahead + 1)
    }

    /// Whether a `|=`, or a bracket straight after an `=`, comes earlier in this line.
    fn is_in_formula(&self) -> bool {
        let start = self.peek(0).place.start;
        let line = self.text[..start].rsplit(is_line_end).next().unwrap_or_default();
        let rest = line.split_once('=').map(|(_, rest)| rest.trim_start());
        line.contains("|=") || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['<', '[']))
    }

    fn sighting(&self, error_start: usize) -> Option<Sighting> {
        use ForeignNotation::*;
        let (token, [second, third]) = (self.peek(0), [1, 2].map(|ahead| self.spelling(ahead)));
        let is_name = |ahead: usize| matches!(self.peek(ahead).kind, Word(_));
        let follows_name = self.at > 0 && self.last().text(self.text).ends_with(char::is_alphanumeric);
        let (notation, tokens) = match self.spelling(0) {
            "*" | "%" if token.starts_line && token.place.start >= error_start => {
                (Comment, 1 + (1..).take_while(|&ahead| !self.peek(ahead).starts_line).count())
            }
            "if" if self.up_to("then").is_some() => (Conditional, 1),
            "|" if second == "~" && third == "|" => (CspChoice, 3),
            "|" => (Bar, 1),
            "\\" => (Restriction, if second == "{" { self.up_to("}").unwrap_or(1) } else { 1 }),
            "set" if is_name(1) && third == "=" => (Restriction, 2),
            "/" if second == "{" => (PepaHiding, self.up_to("}")?),
            "<" | "[" if self.is_in_formula() => return None,
            "[" if second == "]" => (CspChoice, 2),
            "[" if second == "|" => (CspParallel, self.up_to("]")?),
            "[" if second == "[" => (Relabelling, self.up_to("]")? + 1),
            "[" if is_name(1) && third == "/" => (Relabelling, self.up_to("]")?),
            "[" if third == "]" && (is_name(1) || self.peek(1).kind == Number) => (Copies, 3),
            "<" if second == ">" || is_name(1) && (third == ">" || third == ",") => (Cooperation, self.up_to(">")?),
            "(" if is_name(1) && third == "," && !follows_name => (Activity, self.prefix_length(0)?),
            _ if token.kind == Symbol("'") && is_name(1) => (CoAction, 2),
            _ => return None,
        };
        Some(Sighting { notation, tokens })
    }

    fn translation(&self, notation: ForeignNotation, place: Place) -> RawDiagnostic {
        let written = place.text(self.text);
        let inside = written.trim_matches(|c: char| "\\/{}[]<>|".contains(c) || c.is_whitespace());
        let actions = if inside.is_empty() || inside.starts_with("set") { "a" } else { inside };
        let (what, hint) = match notation {
            ForeignNotation::Comment => ("another tool's comment", "a comment starts with `#`".into()),
            ForeignNotation::Declaration => ("no keyword here", "a definition is just `P = a . P`".into()),
            ForeignNotation::Conditional => {
                ("no keyword here", "`if n > 0 then P else Q` is written `when(n > 0) P + when(n <= 0) Q`".into())
            }
            ForeignNotation::Bar => (
                "CCS's parallel composition",
                "join those who talk to each other by their channels, and the others by `|||`, as in \
                 `(Client ||| Client) |[ask]| Server`. Under `||`, all who have an action do it together"
                    .into(),
            ),
            ForeignNotation::CoAction => {
                let action = self.spelling(1);
                let hint = format!(
                    "write `{action}` on both sides of `|[{action}]|`. Synchronisation is CSP's: both sides must take \
                     part, and the result is `{action}` until `hide` makes it `tau`"
                );
                ("a co-action, and there are none here", hint)
            }
            ForeignNotation::Restriction => {
                let hint = format!(
                    "CCS's restriction is `block {{{actions}}} in P`, but around handshakes, as in `(P | Q) \\ \
                     {{{actions}}}`, write `hide {{{actions}}} in P |[{actions}]| Q`. CSP's hiding is `hide`"
                );
                ("another language's restriction or hiding", hint)
            }
            ForeignNotation::Relabelling => {
                let turned = |pair: &str| {
                    let (old, new) = pair.split_once("<-").or(pair.split_once('/').map(|(new, old)| (old, new)))?;
                    Some(format!("{} -> {}", old.trim(), new.trim()))
                };
                let pairs: Option<Vec<String>> = inside.split(',').map(turned).collect();
                let pairs = pairs.map_or("old -> new".into(), |pairs| pairs.join(", "));
                ("another language's relabelling", format!("write `rename {{{pairs}}} in P`, with the old name first"))
            }
            ForeignNotation::CspChoice => {
                ("a choice of CSP", "`P [] Q` is nearest to `P + Q`, and `P |~| Q` is `tau . P + tau . Q`".into())
            }
            ForeignNotation::CspParallel => ("CSP's parallel composition", format!("write `P |[{actions}]| Q`")),
            ForeignNotation::Activity => {
                let (action, rate) = written[1..written.len() - 1].split_once(',').unwrap_or_default();
                let (action, rate) = (action.trim(), rate.trim());
                let hint = match rate {
                    "infty" | "T" | "⊤" => {
                        format!("a passive one is just `{action} . P`, and an active one `rate(r) . {action} . P`")
                    }
                    _ => format!("write `rate({rate}) . {action} . P`, and a passive one as just `{action} . P`"),
                };
                let hint = format!(
                    "{hint}. Rates do not synchronise, so this delay runs even while a partner is busy. To wait for \
                     the partner first, as PEPA does, begin with another shared action: `start . rate(r) . {action} . P`"
                );
                ("an activity of PEPA", hint)
            }
            ForeignNotation::Copies => {
                ("PEPA's notation for copies", format!("write `(interleave i in 1..{inside}: P)`"))
            }
            ForeignNotation::Cooperation => {
                let hint = format!(
                    "write `P |[{actions}]| Q`, or `P ||| Q` for PEPA's `<>` and `||`. Only actions synchronise, and \
                     rates do not"
                );
                ("PEPA's cooperation", hint)
            }
            ForeignNotation::PepaHiding => ("PEPA's hiding", format!("write `hide {{{actions}}} in P`")),
        };
        RawDiagnostic::error(place, format!("{} is {what}", quoted(written))).hint(hint)
    }
}
