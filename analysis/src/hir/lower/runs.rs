//! The place of a long run in its shell.

use super::*;

/// What lowering keeps track of in a shell.
pub(super) struct OpenShell {
    /// Where each run ends.
    ends: Vec<TextSize>,
    shell: Shell,
    /// The run whose result is being lowered, and how many binders had been entered at its start.
    current: Option<(u32, usize)>,
    annotations: FxHashMap<BinderId, TypeId>,
}

impl OpenShell {
    pub fn of(syntax: &ItemSyntax) -> Option<Self> {
        (!syntax.runs.is_empty()).then(|| Self {
            ends: syntax.runs.iter().map(|run| run.range.end()).collect(),
            shell: Shell {
                runs: vec![Run::default(); syntax.runs.len()],
                ..Shell::default()
            },
            current: None,
            annotations: FxHashMap::default(),
        })
    }

    pub fn note_parameter(&mut self, Param { binder, annotation }: Param) {
        self.annotations
            .extend(annotation.map(|written| (binder, written)));
    }

    pub fn note_free_name(&mut self, namespace: Namespace) {
        let runs = match namespace {
            Namespace::Value => &mut self.shell.value_runs,
            Namespace::Type => &mut self.shell.type_runs,
        };
        runs.push(self.current.map(|(run, _)| run));
    }

    pub fn finish(self) -> Box<Shell> {
        self.shell.into()
    }
}

impl Lowering {
    /// Lowers a `LetExpr` with `lower`. If it starts with a long run, no name from outside is known.
    pub(super) fn under_run(
        &mut self,
        node: &SyntaxNode,
        lower: impl FnOnce(&mut Self) -> ExprId,
    ) -> ExprId {
        let Some(open) = &mut self.shell else {
            return lower(self);
        };
        let blank = node.child(SyntaxKind::LongRun);
        let Some(Ok(run)) = blank.map(|blank| open.ends.binary_search(&blank.text_range().end()))
        else {
            return lower(self);
        };
        let outer = open.current.replace((run as u32, self.entered.len()));
        let since = &self.entered[outer.map_or(0, |(_, entered)| entered)..];
        let params = since.iter().map(|&(binder, _)| Param {
            binder,
            annotation: open.annotations.get(&binder).copied(),
        });
        let params = params.collect();

        let visible = std::mem::take(&mut self.visible);
        let expr = lower(self);
        self.visible = visible;
        if let Some(open) = &mut self.shell {
            open.current = outer;
            open.shell.runs[run] = Run {
                expr: Some(expr),
                outer: outer.map(|(run, _)| run),
                params,
            };
        }
        expr
    }
}
