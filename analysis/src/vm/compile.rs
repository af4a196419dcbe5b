//! From checked code to instructions. Types are erased here; only what a run can reach is compiled.

mod builder;
mod by_name;
mod call;
mod expr;
mod function;
mod jumps;
mod matching;
mod operator;

use super::machine::{Target, *};
use crate::base::{ItemKey, Name};
use crate::file::ItemView;
use crate::file::Runnable;
use crate::hir::{SymbolId, *};
use builder::{Builder, Label};
use rustc_hash::{FxHashMap, FxHashSet};
use treadle_syntax::Lang;

/// The numbering of globals and shapes, which all programs on one machine must share.
#[derive(Default)]
pub(crate) struct Layout {
    pub shapes: Vec<Shape>,
    shared_shapes: FxHashMap<Shape, u32>,
    /// The shape of each data type's first variant; the others follow it.
    data_types: FxHashMap<SymbolId, u32>,
    globals: FxHashMap<SymbolId, u32>,
    slots: u32,
}

impl Layout {
    fn shape(&mut self, shape: Shape) -> u32 {
        *self.shared_shapes.entry(shape).or_insert_with_key(|shape| {
            self.shapes.push(shape.clone());
            shape::FIRST_DECLARED + self.shapes.len() as u32 - 1
        })
    }

    pub fn forget(&mut self, item: ItemKey) {
        self.data_types.retain(|symbol, _| symbol.item != item);
        self.globals.retain(|symbol, _| symbol.item != item);
    }

    fn slot(&mut self) -> u32 {
        self.slots += 1;
        self.slots - 1
    }

    fn global(&mut self, symbol: SymbolId) -> u32 {
        let known = self.globals.get(&symbol).copied();
        let slot = known.unwrap_or_else(|| self.slot());
        self.globals.insert(symbol, slot);
        slot
    }
}

/// Where an expression's value goes. A register is written only by the last instruction on each
/// path, so it may be one that the expression reads, or uses for intermediate values.
#[derive(Clone, Copy, PartialEq)]
enum Dest {
    Reg(Reg),
    Return,
    Nowhere,
}

/// The two ways into a top-level function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entry {
    /// With all its arguments at once.
    Direct,
    /// With one at a time.
    Curried,
}

struct Compiler<'a> {
    layout: &'a mut Layout,
    language: Lang,
    program: Program,
    file: &'a crate::file::CheckedFile,
    item: ItemView<'a>,
    /// The function being compiled, and those around it.
    code: Builder,
    outer: Vec<Builder>,
    entries: FxHashMap<(SymbolId, Entry), Target>,
    closures: FxHashMap<Target, u32>,
    queue: Vec<(SymbolId, Entry, Target)>,
    /// The names of `fix`es that are not functions, which unroll at each use.
    unrolled: FxHashSet<SymbolId>,
    is_inlining: bool,
    /// The items whose definitions are compiled as local ones, since a continuation may run them again.
    reentrant: FxHashSet<ItemKey>,
}

/// Where a run leaves the value that it gave to a top-level name.
pub(crate) struct Witness {
    pub symbol: SymbolId,
    pub value_slot: u32,
    /// Holds `true` once the run is past the definition.
    pub passed_slot: u32,
}

/// With `witnesses`, the program also records the value of each top-level `val` and `var`.
pub(crate) fn compile(
    code: &Runnable,
    layout: &mut Layout,
    mut witnesses: Option<&mut Vec<Witness>>,
) -> Program {
    let program = Program {
        functions: vec![FunctionInfo::default()],
        ..Program::default()
    };

    let mut compiler = Compiler {
        layout,
        language: code.item.file.language(),
        program,
        file: code.item.file,
        item: code.item,
        code: Builder::new(0),
        outer: Vec::new(),
        entries: FxHashMap::default(),
        closures: FxHashMap::default(),
        queue: Vec::new(),
        unrolled: FxHashSet::default(),
        is_inlining: false,
        reentrant: FxHashSet::default(),
    };
    let (once, reentrant) = code
        .definitions
        .split_at(jumps::run_once(&code.definitions));
    compiler.reentrant = reentrant.iter().map(|item| item.item.key).collect();
    let are_one_group = |a: &ItemView, b: &ItemView| a.is_recursive() && b.is_recursive();
    for items in once.chunks(1).chain(reentrant.chunk_by(are_one_group)) {
        compiler.top_level(items);
        if let Some(witnesses) = &mut witnesses {
            let values = items[0].body.exported_values();
            witnesses.extend(values.map(|id| compiler.witness(items[0].id(id))));
        }
    }
    compiler.item = code.item;
    code.locals.iter().for_each(|group| compiler.group(group));
    let src = code.expr.map_or(CLOSURE, |expr| compiler.operand(expr));
    compiler.emit(Op::Halt { src });
    std::mem::replace(&mut compiler.code, Builder::new(0)).finish(&mut compiler.program, 0);
    while let Some((symbol, entry, function)) = compiler.queue.pop() {
        compiler.queued(symbol, entry, function);
    }
    compiler.link()
}

impl<'a> Compiler<'a> {
    fn link(self) -> Program {
        let mut program = self.program;
        for (position, op) in program.code.iter_mut().enumerate() {
            if let Some(function) = op.function_mut() {
                *function =
                    builder::distance(position, program.functions[*function as usize].entry);
            }
        }
        for (_, constant) in &mut program.constants {
            if let Constant::Function(function) = constant {
                *function = program.functions[*function].entry;
            }
        }
        Program {
            entry: program.functions[0].entry,
            globals: self.layout.slots as usize,
            ..program
        }
    }

    /// Copies a top-level name's value to a slot that no assignment changes.
    fn witness(&mut self, symbol: SymbolId) -> Witness {
        let witness = Witness {
            symbol,
            value_slot: self.layout.slot(),
            passed_slot: self.layout.slot(),
        };
        let src = self.pushed(|this, dest| this.read_holder(symbol, dest));
        self.emit(Op::SetGlobal {
            slot: witness.value_slot,
            src,
        });
        self.load(Dest::Reg(src), Value::boolean(true));
        self.emit(Op::SetGlobal {
            slot: witness.passed_slot,
            src,
        });
        self.code.next = src;
        witness
    }

    fn emit(&mut self, op: Op) {
        self.code.emit(op);
    }

    /// Makes the instructions that follow belong to this part of the source.
    fn locate(&mut self, whole: Anchor, head: Anchor) {
        self.code.place = (!self.item.item.key.in_library)
            .then(|| (self.item.range(whole), self.item.range(head)));
    }

    fn locate_expr(&mut self, expr: ExprId) {
        self.locate(Anchor::Expr(expr), Anchor::Head(expr));
    }

    /// A guard, which a sound type system makes needless.
    fn expect(&mut self, src: Reg, want: Want) {
        if self.language.needs_guards() {
            self.emit(Op::Expect { src, want });
        }
    }

    /// Emits the instruction that `make` gives for the destination's register.
    fn produce(&mut self, dest: Dest, make: impl FnOnce(Reg) -> Op) {
        let dst = if let Dest::Reg(dst) = dest {
            dst
        } else {
            self.code.next
        };
        match (dest, make(dst)) {
            (Dest::Return, Op::Move { src, .. }) => self.emit(Op::Return { src }),
            (Dest::Return, Op::Load { word, .. }) => self.emit(Op::ReturnWord { word }),
            (Dest::Return, op) => [op, Op::Return { src: dst }]
                .into_iter()
                .for_each(|op| self.emit(op)),
            (Dest::Nowhere, Op::Move { .. } | Op::Load { .. }) => {}
            (_, op) => self.emit(op),
        }
    }

    fn load(&mut self, dest: Dest, value: Value) {
        self.produce(dest, |dst| Op::Load {
            dst,
            word: value.0 as i32,
        });
    }

    fn constant(&mut self, dest: Dest, constant: Constant) {
        let slot = self.layout.slot();
        self.program.constants.push((slot, constant));
        self.produce(dest, |dst| Op::GetGlobal { dst, slot });
    }

    /// Puts what `compile` gives in the next free register, and keeps that.
    fn pushed(&mut self, compile: impl FnOnce(&mut Self, Dest)) -> Reg {
        let reg = self.code.next;
        compile(self, Dest::Reg(reg));
        self.code.next = reg;
        self.code.reserve(1)
    }

    fn push(&mut self, expr: ExprId) -> Reg {
        self.pushed(|this, dest| this.expr(expr, dest))
    }

    /// A register with the expression's value, which later code cannot change.
    fn operand(&mut self, expr: ExprId) -> Reg {
        self.register_of(expr).unwrap_or_else(|| self.push(expr))
    }

    /// The register of a name that never changes.
    fn register_of(&self, expr: ExprId) -> Option<Reg> {
        let Expr::Name { name, .. } = self.item.body.exprs[expr] else {
            return None;
        };
        let symbol = self.item.resolve(name)?;
        let register = *self.code.registers.get(&symbol)?;
        let binder = self.declaration(symbol).1;
        let is_plain = !binder.may_change()
            && binder.kind != BinderKind::Lazy
            && !self.unrolled.contains(&symbol);
        is_plain.then_some(register)
    }

    /// The item that declares a name, and how.
    fn declaration(&self, symbol: SymbolId) -> (ItemView<'a>, &'a Binder) {
        let owner = if symbol.item == self.item.item.key {
            self.item
        } else {
            self.file
                .item_of(symbol.item)
                .expect("a resolved name has an item")
        };
        (owner, &owner.body.binders[symbol.binder])
    }

    /// A variant's shape, its number of fields, and the shapes of all variants of its type, if they
    /// are in a row.
    fn variant(&mut self, symbol: SymbolId) -> (u32, usize, std::ops::Range<u32>) {
        let (owner, _) = self.declaration(symbol);
        let Some(Def::Data {
            binder, variants, ..
        }) = owner.def_of(symbol.binder)
        else {
            unreachable!("a variant belongs to a data type")
        };
        let name = |variant: &Variant| owner.body.binders[variant.binder].name.clone();
        let position = index(symbol.binder) - index(variants[0].binder);
        let fields = variants[position].fields.len();
        // Where types cannot be trusted, a variant is known by its name, whichever type declares it.
        if self.language.needs_guards() {
            let shape = self
                .layout
                .shape(Shape::Variant(name(&variants[position]), fields));
            return (shape, fields, shape..shape);
        }
        let layout = &mut *self.layout;
        let notation = self.language.notation();
        let first = *layout
            .data_types
            .entry(owner.id(*binder))
            .or_insert_with(|| match &*name(&variants[0]) {
                // Comparisons and `print` make these without naming them.
                first if symbol.item.in_library && first == notation.false_word => shape::FALSE,
                first if symbol.item.in_library && first == notation.unit => shape::UNIT,
                _ => {
                    layout.shapes.extend(
                        variants
                            .iter()
                            .map(|variant| Shape::Variant(name(variant), variant.fields.len())),
                    );
                    shape::FIRST_DECLARED + (layout.shapes.len() - variants.len()) as u32
                }
            });
        (
            first + position as u32,
            fields,
            first..first + variants.len() as u32,
        )
    }
}
