//! Finds the inputs that only flops read. A change of those does nothing until the next edge.

use std::collections::{HashMap, HashSet};

/// That region, and two types whose constructors name every port.
const LEFT_OUT: [&str; 3] = ["___024root___eval_nba", "___024root", "__Syms"];

fn is_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// Every name that the function `eval` can reach, other than through the region that only an edge starts.
pub fn used_between_edges<'a>(code: &'a str, eval: &'a str) -> Option<HashSet<&'a str>> {
    let mut bodies: HashMap<&str, Vec<&str>> = HashMap::new();
    for (head, body) in code.split("\n}\n").filter_map(|function| function.split_once("{\n")) {
        let name = head.rsplit('\n').next()?.split('(').next()?.rsplit(|letter| !is_name(letter)).next()?;
        // A constructor with a list has its brace on a line of its own.
        if !name.is_empty() {
            bodies.entry(name).or_default().push(body);
        }
    }
    let (mut names, mut next) = (HashSet::new(), bodies.get(eval)?.clone());
    while let Some(body) = next.pop() {
        for name in body.split(|letter| !is_name(letter)).filter(|name| !LEFT_OUT.iter().any(|end| name.ends_with(end)))
        {
            next.extend(bodies.get(name).filter(|_| !names.contains(name)).into_iter().flatten());
            names.insert(name);
        }
    }
    Some(names)
}

#[test]
fn a_function_counts_by_who_calls_it() {
    let functions = [
        ("eval", "V___024root___ico(vlSelf); V___024root___eval_nba(vlSelf); trigger = vlSelf->rst_ni;"),
        ("ico", "V___024root___nba_comb(vlSelf);"),
        ("eval_nba", "V___024root___nba_sequent(vlSelf); V___024root___nba_comb(vlSelf);"),
        ("nba_sequent", "vlSelf->q = vlSelf->d_i & vlSelf->en_i;"),
        ("nba_comb", "vlSelf->y_o = vlSymsp->TOP.en_i;"),
    ];
    let code =
        functions.map(|(name, body)| format!("void V___024root___{name}(Root* vlSelf) {{\n    {body}\n}}\n")).concat();
    let code = code + "Root::Root()\n    : vlSymsp{symsp}\n {\n    vlSelf->d_i = 0;\n}\n";
    let used = used_between_edges(&code, "V___024root___eval").unwrap();
    assert_eq!(["d_i", "en_i", "rst_ni"].map(|name| used.contains(name)), [false, true, true]);
    assert_eq!(used_between_edges(&code, "another"), None);
}
