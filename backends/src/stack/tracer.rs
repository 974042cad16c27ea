//! Writes the lines of a trace, and counts its steps.

use std::io::Write;

use kleene_runtime::Stop;

use super::Assembly;

pub(super) struct Tracer<'a> {
    assembly: &'a Assembly,
    output: &'a mut dyn Write,
    steps_left: u64,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(assembly: &'a Assembly, output: &'a mut dyn Write, max_steps: u64) -> Self {
        Tracer { assembly, output, steps_left: max_steps }
    }

    /// Asks to start one more instruction.
    pub(super) fn begin(&mut self) -> Result<(), Stop> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Stop::OutOfSteps)?;
        Ok(())
    }

    /// Reports an instruction that has completed, the stack from its bottom, and what it wrote.
    pub(super) fn completed(
        &mut self,
        position: usize,
        stack: &[String],
        written: &[u8],
    ) -> Result<(), Stop> {
        let mut text = format!("{} [{}]\n", self.assembly.line(position), stack.join(", "));
        for line in String::from_utf8_lossy(written).lines() {
            text += &format!("output {line}\n");
        }
        Ok(self.output.write_all(text.as_bytes())?)
    }
}
