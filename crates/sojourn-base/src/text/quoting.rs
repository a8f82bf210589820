//! Pieces of the input as messages show them.

/// `text` on one line, cut to at most `most` characters. A number is never cut in two, unless it is all there is.
pub fn shortened(text: &str, most: usize) -> String {
    let spaced = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let mut kept: Vec<char> = spaced.take(most + 1).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    if kept.len() > most {
        let is_numeric = |c: &char| c.is_ascii_digit() || matches!(c, '/' | '.');
        let whole = kept[..most].iter().rposition(|c| !is_numeric(c)).map_or(most, |last| last + 1);
        kept.truncate(whole.min(most - 1));
        kept.push('…');
    }
    kept.into_iter().collect()
}

/// A piece of the input as a message quotes it.
pub fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text, 48))
}

/// The candidate that `word` is most likely a misspelling of.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (word, length) = (word.to_lowercase(), word.chars().count());
    let near = candidates.into_iter().take(2000).filter(|candidate| candidate.len().max(word.len()) <= 64);
    let scored = near.map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate));
    scored.filter(|&(distance, _)| distance <= length / 3).min().map(|(_, candidate)| candidate)
}
