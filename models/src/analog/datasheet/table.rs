//! The manual's tables of datasheet against model.

use super::{Basis, Figure, Fixture, golden};
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};

/// Every chip's figures beside the model's values, as Markdown, from the golden models.
pub fn table() -> String {
    let (kinds, sections): (Vec<_>, Vec<_>) =
        [section::<Lm1229>(), section::<Lm1238>(), section::<Lm1269>(), section::<Lm1279>(), section::<Stv9212>()]
            .into_iter()
            .unzip();
    format!("In all, {}\n\n{}", counts(&kinds.concat()), sections.join("\n"))
}

/// A figure's basis, and whether it is zero by construction.
type Kind = (Basis, bool);

fn counts(kinds: &[Kind]) -> String {
    let count = |kind| kinds.iter().filter(|&&k| k == kind).count();
    let [fitted, follow, zero] = [(Basis::Fitted, false), (Basis::Follows, false), (Basis::Follows, true)].map(count);
    let all = kinds.len();
    let missed = all - fitted - follow - zero;
    format!("{all} figures: {fitted} fitted, {follow} that follow, {zero} zero by construction, {missed} not followed.")
}

fn section<C: Fixture>() -> (Vec<Kind>, String) {
    let figures = C::figures();
    let kinds: Vec<_> = figures.iter().map(|f| (f.basis, f.is_zero_by_construction())).collect();
    let text = format!(
        "### {}\n\n{}\n\n\
         | Symbol | Conditions | Min | Typ | Max | Model | Unit | Basis |\n\
         |---|---|---|---|---|---|---|---|\n{}",
        C::NAME,
        counts(&kinds),
        figures.iter().map(row).collect::<String>(),
    );
    (kinds, text)
}

fn row<C: Fixture>(figure: &Figure<C>) -> String {
    let spec = &figure.spec;
    let [min, typ, max] = [spec.min, spec.typ, spec.max].map(|v| v.map_or(String::new(), |v| v.to_string()));
    let model = rounded(figure.measure(&golden::run(figure.settings()).1));
    let basis = match figure.basis {
        Basis::Fitted => "Fitted".to_owned(),
        Basis::Follows if figure.is_zero_by_construction() => "Zero by construction".to_owned(),
        Basis::Follows => "Follows".to_owned(),
        Basis::NotFollowed { reason, .. } => format!("**Not followed:** {reason}"),
    };
    format!("| {} | {} | {min} | {typ} | {max} | {model} | {} | {basis} |\n", spec.symbol, spec.conditions, spec.unit)
}

/// To three figures.
fn rounded(value: f64) -> String {
    // The nudge keeps an exact half from rounding differently on another machine.
    let value = value * (1.0 + 1e-7);
    match value.abs() {
        ..0.0005 => "0".to_owned(),
        ..0.9995 => format!("{value:.3}"),
        ..9.995 => format!("{value:.2}"),
        ..99.95 => format!("{value:.1}"),
        _ => format!("{value:.0}"),
    }
}
