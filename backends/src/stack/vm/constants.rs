//! The constants of a program, laid out as objects.

use rustc_hash::FxHashMap;

use crate::image::{Image, Laid};
use crate::stack::instr::{Instr, Literal};

#[derive(Default)]
pub(super) struct Constants {
    pub(super) image: Image,
    data: FxHashMap<String, Laid>,
}

impl Constants {
    pub(super) fn of(instrs: &[Instr]) -> Constants {
        let mut constants = Constants::default();
        for instr in instrs {
            if let Instr::Data { name, tag, values } = instr {
                let values: Vec<Laid> = values.iter().map(|value| constants.lay(value)).collect();
                constants.data.insert(name.clone(), constants.image.data(*tag, &values));
            }
        }
        constants
    }

    pub(super) fn lay(&mut self, literal: &Literal) -> Laid {
        match literal {
            Literal::Integer(n) => self.image.integer(n),
            Literal::Text(text) => Laid::Offset(self.image.text(text)),
            Literal::Float(bits) => self.image.float(*bits),
            Literal::Token(token) => (*token).into(),
            Literal::Data(name) => self.data[name],
        }
    }
}
