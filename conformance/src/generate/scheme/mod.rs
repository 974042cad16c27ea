//! Scheme programs, built by type so that most end well, and with fuel so that they end soon.

mod binding;
mod expr;
mod scope;
mod templates;
mod types;

use super::Sample;
use crate::choices::Choices;
use expr::Writer;
use types::Type;

/// A program of the top rung.
pub(super) fn scheme(choices: &mut Choices) -> Sample {
    let forms = Writer::new(choices, Dialect::Scheme).program();
    Sample { text: forms.join("\n") + "\n", arguments: Vec::new() }
}

/// A bare or wrapped program of L4 that prints no procedure.
pub(super) fn l4(choices: &mut Choices) -> Sample {
    let is_wrapped = choices.one_in(3);
    let forms = Writer::new(choices, Dialect::L4).program();
    let text =
        if is_wrapped { format!("(L4\n  {})", forms.join("\n  ")) } else { forms.join("\n") };
    Sample { text: text + "\n", arguments: Vec::new() }
}

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    L4,
    Scheme,
}

impl Writer<'_> {
    fn program(&mut self) -> Vec<String> {
        let mut forms = Vec::new();
        while self.choices.more(12) && forms.len() < 30 {
            forms.extend(self.form());
        }
        forms.push(self.printed());
        if forms.iter().any(|form| form.contains("(churn ")) {
            forms.insert(0, templates::CHURN.to_owned());
        }
        if forms.iter().any(|form| form.contains("defined-last")) {
            forms.push("(define defined-last 0)".to_owned());
        }
        // The globals show what the assignments did.
        let globals = self.scope.visible().filter(|global| !global.of.holds_procedure());
        let names: String = globals.map(|global| format!(" {}", global.name)).collect();
        forms.push(format!("(list{names})"));
        forms
    }

    fn form(&mut self) -> Vec<String> {
        match self.choices.below(10) {
            0..=2 => vec![self.printed()],
            3 | 4 => {
                let of = self.any_type(2);
                vec![self.definition(of, 2)]
            }
            5 | 6 => {
                let of = self.procedure_type(1);
                let definition = self.definition(of, 3);
                [definition].into_iter().chain(self.call_latest()).collect()
            }
            7 => {
                let result = self.data_type(1);
                let (procedures, call) = self.recursion(&result, 2);
                let define = |(name, lambda)| format!("(define {name} {lambda})");
                procedures.into_iter().map(define).chain([call]).collect()
            }
            8 if self.dialect == Dialect::Scheme => {
                let (template, item) =
                    (self.choices.pick(&templates::SURVIVORS), self.data_type(1));
                vec![self.fill(template, &item, 1)]
            }
            _ => vec![self.expr(&Type::Void, 3)],
        }
    }

    fn printed(&mut self) -> String {
        let of = self.data_type(2);
        self.expr(&of, 3)
    }

    /// Calls the procedure that was just defined, and what that returns, until there is data.
    fn call_latest(&mut self) -> Option<String> {
        let latest = self.scope.visible().last()?.clone();
        let (mut call, mut of) = (latest.name, latest.of);
        while let Type::Procedure(params, result) = of {
            (call, of) = (self.call(&call, &params, 1), *result);
        }
        (!of.holds_procedure()).then_some(call)
    }
}
