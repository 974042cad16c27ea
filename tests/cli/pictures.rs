//! `--svg`.

use crate::Folder;

/// Each text of a picture, with where it stands.
fn texts(file: &str, program: &str, command: &str) -> Vec<(String, [f64; 2])> {
    let svg =
        Folder::with(&[(file, program)]).run(&format!("kleene {command} --svg {file}")).succeeds();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    let place = |node: roxmltree::Node| {
        ["x", "y"].map(|axis| node.attribute(axis).unwrap().parse().unwrap())
    };
    texts.map(|node| (node.text().unwrap_or_default().to_owned(), place(node))).collect()
}

fn place(texts: &[(String, [f64; 2])], wanted: &str) -> [f64; 2] {
    texts
        .iter()
        .find(|(text, _)| text == wanted)
        .unwrap_or_else(|| panic!("no {wanted} in {texts:?}"))
        .1
}

#[test]
fn a_parent_is_above_the_middle_of_its_children_which_keep_their_order() {
    let texts = texts("p.imp", "(1 - 2) * (30000 + 4)", "emit ast");
    let [times, minus, plus, two, wide] = ["*", "-", "+", "2", "30000"].map(|it| place(&texts, it));
    assert!(minus[0] < plus[0] && (2.0 * times[0] - minus[0] - plus[0]).abs() < 0.5);
    assert!(times[1] < minus[1] && minus[1] == plus[1] && two[0] + 30.0 < wide[0]);
}

#[test]
fn proof_trees_and_environments_are_drawn_with_their_text_intact() {
    let proof = texts("p.pl", "p('</text>&\"').\n?- p(X).\n?- p(b).", "explain proof-tree");
    assert!(place(&proof, "«p(X)»")[1] < place(&proof, "success: X = '</text>&\"'")[1]);
    assert!(place(&proof, "true")[1] < place(&proof, "failure")[1]);
    let frames = texts("p.l3", "(define f (lambda (x) x)) (f \"<b>\\\\\")", "explain environments");
    assert!(place(&frames, "GE")[1] < place(&frames, "x: \"<b>\\\"")[1]);
    assert_eq!(place(&frames, "E1")[1], place(&frames, "P1")[1]);
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let folder = Folder::with(&[("p.comm", &"print 1 ;".repeat(3000)), ("p.prf", "f(x) := x")]);
    assert_eq!(folder.run("kleene emit ast --svg p.comm").fails(3, "5000 nodes"), "");
    folder.run("kleene emit ir --svg p.prf").fails(2, "emit ast");
    folder.run("kleene explain class --svg p.prf").fails(2, "no picture");
}
