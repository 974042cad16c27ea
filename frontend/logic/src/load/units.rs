//! The tests between `begin_tests` and `end_tests`, in the form that `prelude/plunit.pl` runs.
//!
//! `test(Name, Options) :- Body` becomes `'$test'(Id, Unit, Name, Options, Mode) :- ( Mode == run -> Body ;
//! true )`, so that its options can be read without running it. Its `Id` is `Place-Number`.

use kleene_common::Span;

use super::Loader;
use crate::ast::{Kind, Sentence, Term};

impl Loader<'_> {
    pub(super) fn begin_tests(&mut self, unit: &Term) {
        self.program.declare("$test", 5).is_multifile = true;
        self.unit = Some(Term::atom(unit.as_atom().unwrap_or("tests"), unit.span));
    }

    pub(super) fn test(&mut self, unit: Term, mut test: Sentence) -> Sentence {
        let (mode, span) = (test.new_variable("Mode"), test.term.span);
        let join = |name, parts| Term::compound(name, parts, span);
        let (name, options) = test.head().parts().split_first().expect("a test has a name");
        let options = options.first().cloned().unwrap_or(Term::new(Kind::Nil, span));
        for option in options.declared() {
            self.program.stored_goals.extend(match option.functor() {
                Some((
                    "setup" | "cleanup" | "condition" | "forall" | "true" | "all" | "set",
                    [goal],
                )) => Some(goal.clone()),
                Some((_, [_, _])) => Some(option.clone()),
                _ => None,
            });
        }
        let id =
            join("-", vec![self.address(span), Term::integer(self.program.clauses.len(), span)]);
        let head = join("$test", vec![id, unit, name.clone(), options, mode.clone()]);
        let body = test.body().cloned().unwrap_or(Term::atom("true", span));
        let runs = join("->", vec![join("==", vec![mode, Term::atom("run", span)]), body]);
        test.term = join(":-", vec![head, join(";", vec![runs, Term::atom("true", span)])]);
        test
    }

    fn address(&self, span: Span) -> Term {
        let (file, place) = self.files.locate(span);
        Term::new(Kind::Text(format!("{file}:{}", place.line)), span)
    }
}
