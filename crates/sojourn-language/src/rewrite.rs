//! The text of a program with other expressions for some constants. All else stays as the reader wrote it.

use crate::lexer::is_line_end;
use crate::program::Program;
use crate::syntax::Constant;
use sojourn_base::automaton::Name;
use sojourn_base::collections::Sorting;
use std::ops::Range;

impl Program {
    /// The text after `changes`, which use only the plain constants `used`. Any of those defined too late moves up.
    pub fn rewritten(&self, changes: &[(Name, String)], used: &[Name]) -> String {
        let (mut edits, mut first) = (Vec::<(Range<usize>, String)>::new(), None);
        for constant in &self.syntax.constants {
            let Some(expression) = &constant.expression else { continue };
            if let Some((_, new)) = changes.iter().find(|(name, _)| *name == constant.word.name) {
                first.get_or_insert(self.start_of(constant));
                edits.push((expression.place.start..expression.place.end, new.clone()));
            } else if let Some(at) = first.filter(|_| used.contains(&constant.word.name)) {
                let (item, with_line_end) = self.range_of(constant);
                edits.push((at..at, format!("{}\n", &self.text[item])));
                edits.push((with_line_end, String::new()));
            }
        }
        edits.order_by_key(|(range, _)| range.start);
        let (mut text, mut copied) = (String::new(), 0);
        for (range, new) in edits {
            text.extend([&self.text[copied..range.start], &new]);
            copied = range.end;
        }
        text + &self.text[copied..]
    }

    /// The offset of a constant's `const` keyword.
    fn start_of(&self, constant: &Constant) -> usize {
        self.syntax.extent_of(constant.word.place).start
    }

    /// A constant's bytes with its trailing comment: without the line end, and with it if the line holds no more.
    fn range_of(&self, constant: &Constant) -> (Range<usize>, Range<usize>) {
        let item = self.syntax.extent_of(constant.word.place);
        let line = self.text[item.end..].split_inclusive(is_line_end).next().unwrap_or_default();
        if !line.trim().is_empty() && !line.trim().starts_with('#') {
            return (item.clone(), item);
        }
        let starts_line = self.text[..item.start].ends_with(is_line_end);
        let end = item.end + line.trim_end().len();
        (item.start..end, item.start..if starts_line { item.end + line.len() } else { end })
    }
}
