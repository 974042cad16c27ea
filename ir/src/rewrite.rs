//! Edits that several passes share.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;

use crate::analysis::reverse_postorder;
use crate::{Atom, Cont, Exit, Function, Inst, Label, Op, Slot, Var};

/// Puts a function in its normal form: drops what cannot be reached, gives each branch edge a
/// continuation of its own, and numbers the continuations in reverse postorder.
pub(crate) fn tidy(function: &mut Function) {
    let mut order = reverse_postorder(function);
    if split_shared_edges(function, &order) {
        order = reverse_postorder(function);
    }
    arrange(function, &order);
}

/// Keeps the continuations of `order`, and numbers them in that order.
pub(crate) fn arrange(function: &mut Function, order: &[Label]) {
    if order.iter().copied().eq(function.conts.keys()) {
        return;
    }
    let mut renamed = SecondaryMap::with_default(Function::ENTRY);
    renamed.resize(function.conts.len());
    for (index, &label) in order.iter().enumerate() {
        renamed[label] = Label::new(index);
    }
    let mut conts = PrimaryMap::with_capacity(order.len());
    for &label in order {
        let mut cont = std::mem::take(&mut function.conts[label]);
        cont.exit.targets_mut().iter_mut().for_each(|target| *target = renamed[*target]);
        conts.push(cont);
    }
    function.conts = conts;
}

fn split_shared_edges(function: &mut Function, reachable: &[Label]) -> bool {
    let mut entries = SecondaryMap::<Label, u32>::new();
    entries.resize(function.conts.len());
    for &label in reachable {
        function.conts[label].exit.targets().iter().for_each(|&target| entries[target] += 1);
    }
    let before = function.conts.len();
    for &label in reachable {
        if matches!(function.conts[label].exit, Exit::Jump(..)) {
            continue;
        }
        for index in 0..function.conts[label].exit.targets().len() {
            let target = function.conts[label].exit.targets()[index];
            if entries[target] > 1 {
                let edge = function.new_cont(function.conts[target].params.len());
                let args = function.conts[edge].params.iter().map(|&param| param.into()).collect();
                function.conts[edge].exit = Exit::Jump(target, args);
                function.conts[label].exit.targets_mut()[index] = edge;
            }
        }
    }
    function.conts.len() > before
}

/// Moves what the entry does to a new continuation, to which jumps may lead, and gives that.
pub(crate) fn detach_entry(function: &mut Function) -> Label {
    let start = std::mem::take(&mut function.conts[Function::ENTRY]);
    let params: Vec<_> =
        start.params.iter().map(|&param| function.vars.push(function.vars[param])).collect();
    let start = function.conts.push(start);
    let args = params.iter().map(|&param| param.into()).collect();
    function.conts[Function::ENTRY] = Cont { params, ..Cont::forwarding(start, args) };
    start
}

/// Atoms to put in the place of variables.
#[derive(Default)]
pub(crate) struct Substitution(SecondaryMap<Var, Option<Atom>>);

impl Substitution {
    pub(crate) fn replace(&mut self, var: Var, atom: Atom) {
        self.0[var] = Some(self.resolve(atom));
    }

    pub(crate) fn replaces(&self, var: Var) -> bool {
        self.0[var].is_some()
    }

    pub(crate) fn resolve(&self, mut atom: Atom) -> Atom {
        while let Some(replacement) = atom.as_var().and_then(|var| self.0[var]) {
            atom = replacement;
        }
        atom
    }

    pub(crate) fn apply_to(&self, atoms: &mut [Atom]) {
        atoms.iter_mut().for_each(|atom| *atom = self.resolve(*atom));
    }

    pub(crate) fn apply(&self, function: &mut Function) {
        let atoms = function.conts.values_mut().flat_map(Cont::atoms_mut);
        atoms.for_each(|atom| *atom = self.resolve(*atom));
    }
}

/// Drops the parameters that `keep` rejects, with the arguments that jumps pass to them. The
/// parameters of the entry and of a call's continuation always stay.
pub(crate) fn retain_params(function: &mut Function, keep: impl Fn(Var) -> bool) {
    let mut is_jumped_to = SecondaryMap::<Label, bool>::new();
    for label in function.conts.keys() {
        if let Exit::Jump(target, args) = &function.conts[label].exit {
            is_jumped_to[*target] = true;
            let pairs = function.conts[*target].params.iter().zip(args);
            let args = pairs.filter(|(param, _)| keep(**param)).map(|(_, &arg)| arg).collect();
            function.conts[label].exit = Exit::Jump(*target, args);
        }
    }
    for (_, cont) in function.conts.iter_mut().filter(|(label, _)| is_jumped_to[*label]) {
        cont.params.retain(|&param| keep(param));
    }
}

/// Keeps each of `vars` in a slot, which every use outside its own continuation reads.
///
/// A pass that copies or bypasses a definition does this first. It can then edit the graph freely,
/// and leave it to `promote_slots` to work out where the copies meet.
pub(crate) fn demote(
    function: &mut Function,
    vars: impl IntoIterator<Item = Var>,
) -> FxHashMap<Var, Slot> {
    let mut slots = FxHashMap::default();
    for var in vars {
        slots.entry(var).or_insert_with(|| function.new_slot());
    }
    if slots.is_empty() {
        return slots;
    }
    for label in function.conts.keys() {
        let mut cont = std::mem::take(&mut function.conts[label]);
        let own: Vec<Var> = cont.definitions().filter(|var| slots.contains_key(var)).collect();
        let mut local: FxHashMap<Var, Var> = own.iter().map(|&var| (var, var)).collect();
        let mut reads = Vec::new();
        for atom in cont.atoms_mut() {
            if let Some((&var, &slot)) = atom.as_var().and_then(|var| slots.get_key_value(&var)) {
                *atom = Atom::Var(*local.entry(var).or_insert_with(|| {
                    let copy = function.vars.push(function.vars[var]);
                    reads.push(Inst::new(Some(copy), Op::Get(slot), &[]));
                    copy
                }));
            }
        }
        let writes = own.iter().map(|var| Inst::new(None, Op::Set(slots[var]), &[(*var).into()]));
        cont.body.splice(0..0, reads);
        cont.body.extend(writes);
        function.conts[label] = cont;
    }
    slots
}

/// Copies continuations into a function, giving new names to all that they define.
#[derive(Default)]
pub(crate) struct Copier {
    pub(crate) labels: FxHashMap<Label, Label>,
    pub(crate) vars: FxHashMap<Var, Var>,
}

impl Copier {
    /// `conts` are of the function `from`, or else of `into` itself. Labels and variables that they
    /// mention but do not define stay as they are.
    pub(crate) fn copy(
        into: &mut Function,
        conts: Vec<(Label, Cont)>,
        from: Option<&Function>,
    ) -> Copier {
        let mut copier = Copier::default();
        for (label, cont) in &conts {
            copier.labels.insert(*label, into.new_cont(0));
            for var in cont.definitions() {
                let fact = from.unwrap_or(into).vars[var];
                copier.vars.insert(var, into.vars.push(fact));
            }
        }
        for (label, mut cont) in conts {
            let results = cont.body.iter_mut().filter_map(|inst| inst.result.as_mut());
            results.chain(&mut cont.params).for_each(|var| *var = copier.vars[var]);
            cont.atoms_mut().for_each(|atom| *atom = copier.atom(*atom));
            for target in cont.exit.targets_mut() {
                *target = copier.labels.get(target).copied().unwrap_or(*target);
            }
            into.conts[copier.labels[&label]] = cont;
        }
        copier
    }

    /// Copies some of a function's own continuations.
    pub(crate) fn duplicate(
        function: &mut Function,
        labels: impl IntoIterator<Item = Label>,
    ) -> Copier {
        let conts =
            labels.into_iter().map(|label| (label, function.conts[label].clone())).collect();
        Copier::copy(function, conts, None)
    }

    pub(crate) fn atom(&self, atom: Atom) -> Atom {
        atom.as_var().and_then(|var| self.vars.get(&var)).map_or(atom, |&var| var.into())
    }
}
