//! The manual's tables of datasheet against model.

use super::{Basis, Figure, Fixture, golden};
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};

/// Every chip's figures beside the model's values, as Markdown, from the golden models.
pub fn table() -> String {
    [section::<Lm1229>(), section::<Lm1238>(), section::<Lm1269>(), section::<Lm1279>(), section::<Stv9212>()]
        .join("\n")
}

fn section<C: Fixture>() -> String {
    let figures = C::figures();
    let count = |basis| figures.iter().filter(|f| f.basis == basis).count();
    let (fitted, follow) = (count(Basis::Fitted), count(Basis::Follows));
    format!(
        "### {}\n\n{} figures: {fitted} fitted, {follow} that follow, {} not followed.\n\n\
         | Symbol | Conditions | Min | Typ | Max | Model | Unit | Basis |\n\
         |---|---|---|---|---|---|---|---|\n{}",
        C::NAME,
        figures.len(),
        figures.len() - fitted - follow,
        figures.iter().map(row).collect::<String>(),
    )
}

fn row<C: Fixture>(figure: &Figure<C>) -> String {
    let spec = &figure.spec;
    let [min, typ, max] = [spec.min, spec.typ, spec.max].map(|v| v.map_or(String::new(), |v| v.to_string()));
    let model = rounded(figure.measure(&golden::run(figure.settings()).1));
    let basis = match figure.basis {
        Basis::Fitted => "Fitted".to_owned(),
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
