//! Measures as a table.

use crate::commands::MeasureOutput;
use sojourn::Measure;

pub fn has_wide_interval(measured: &MeasureOutput) -> bool {
    measured.measures.iter().any(|(_, extremes)| extremes.least.is_wide() || extremes.greatest.is_wide())
}

/// It has one column of values where no scheduler makes a difference, and two otherwise.
pub fn render(MeasureOutput { measures, query, .. }: &MeasureOutput) -> String {
    let mut rows = Vec::new();
    for (measure, extremes) in measures.iter() {
        let name = match (measure, &query.within) {
            (Measure::Within, Some(bound)) if measures.counts_steps => {
                format!("within {} step{}", bound.trim(), if bound.trim() == "1" { "" } else { "s" })
            }
            (Measure::Time, _) if measures.counts_steps => "steps".into(),
            (Measure::Throughput, _) if measures.counts_steps => "throughput per step".into(),
            (Measure::Within, Some(time)) => format!("within {}", time.trim()),
            _ => measure.to_string(),
        };
        rows.push([name, extremes.least.to_string(), extremes.greatest.to_string()]);
    }
    let has_choice = measures.iter().any(|(_, extremes)| extremes.least != extremes.greatest);
    if has_choice {
        rows.insert(0, ["", "least", "greatest"].map(String::from));
    }
    let [names, values] = [0, 1].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let line = |[name, least, greatest]: &[String; 3]| match has_choice {
        true => format!("{name:names$}  {least:values$}  {greatest}\n"),
        false => format!("{name:names$}  {least}\n"),
    };
    rows.iter().map(line).collect()
}
