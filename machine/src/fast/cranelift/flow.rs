//! A region's control flow, as a Cranelift function. `host_code.rs` gives its signature.

use aplm_microcode::word::{Condition, Sequence};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, MemFlagsData};
use cranelift_frontend::{FunctionBuilder, Switch};

use super::datapath::{Emitter, Path, Prepared, Signal};
use super::region::{Edge, Node, Region};
use crate::datapath::Datapath;
use crate::fast::guards::Guards;
use crate::fast::profile::{PointId, Profile};

/// How much of a dispatch table is looked at when the word does not bound its index.
const MAX_TABLE_LENGTH: i64 = 1024;

/// An edge out of a word, whose code is still to be emitted.
struct PendingEdge {
    block: Block,
    from: usize,
    to: usize,
    prepared: Prepared,
    path: Path,
}

struct Flow<'a> {
    emitter: Emitter<'a>,
    region: &'a Region,
    profile: &'a Profile,
    /// The block of each node that is a join. It takes the meter.
    joins: Vec<Option<Block>>,
    pending: Vec<PendingEdge>,
    /// It takes the meter and the point.
    exit: Block,
}

pub fn translate<'a>(
    mut builder: FunctionBuilder<'a>,
    region: &'a Region,
    profile: &'a Profile,
    datapath: &'a Datapath,
    guards: &'a Guards,
) -> FunctionBuilder<'a> {
    let start = builder.create_block();
    builder.append_block_params_for_function_params(start);
    builder.switch_to_block(start);
    let [file, memory, dirty, meter_cell, entry, tables, shadow] =
        std::array::from_fn(|at| builder.block_params(start)[at]);
    let mut block_taking = |values| {
        let block = builder.create_block();
        for _ in 0..values {
            builder.append_block_param(block, I64);
        }
        block
    };
    let joins: Vec<_> =
        region.nodes.iter().map(|node| if node.is_join { Some(block_taking(1)) } else { None }).collect();
    let exit = block_taking(2);

    let meter = builder.ins().load(I64, MemFlagsData::trusted(), meter_cell, 0);
    let entries: Vec<_> =
        joins.iter().flatten().map(|&join| builder.func.dfg.block_call(join, &[meter.into()])).collect();
    let table = builder.create_jump_table(JumpTableData::new(entries[0], &entries));
    let entry = builder.ins().ireduce(I32, entry);
    builder.ins().br_table(entry, table);

    builder.switch_to_block(exit);
    builder.set_cold_block(exit);
    let [meter, point] = std::array::from_fn(|at| builder.block_params(exit)[at]);
    builder.ins().store(MemFlagsData::trusted(), meter, meter_cell, 0);
    builder.ins().return_(&[point]);

    let emitter = Emitter { builder, datapath, file, memory, dirty, guards, tables, shadow, side_exit: None };
    let mut flow = Flow { emitter, region, profile, joins: joins.clone(), pending: Vec::new(), exit };
    for (node, join) in joins.into_iter().enumerate() {
        if let Some(join) = join {
            flow.extended_block(node, join);
        }
    }
    flow.emitter.builder.seal_all_blocks();
    flow.emitter.builder
}

impl Flow<'_> {
    /// Emits an extended basic block: all the paths from a join to the next ones.
    fn extended_block(&mut self, root: usize, join: Block) {
        self.emitter.builder.switch_to_block(join);
        let meter = self.emitter.builder.block_params(join)[0];
        if self.region.nodes[root].is_loop_head {
            self.emitter.guard(Signal::Computed(meter), Condition::GreaterOrEqual, Signal::Known(0));
        }
        self.word(root, Path::new(meter));
        while let Some(PendingEdge { block, from, to, prepared, mut path }) = self.pending.pop() {
            if self.emitter.builder.current_block() != Some(block) {
                self.emitter.builder.switch_to_block(block);
            }
            self.emitter.commit(&self.region.nodes[from].word, prepared, &mut path);
            match self.joins[to] {
                Some(join) => self.jump_to(&path, join, None),
                None => self.word(to, path),
            }
        }
    }

    fn jump_to(&mut self, path: &Path, block: Block, point: Option<PointId>) {
        let builder = &mut self.emitter.builder;
        let meter = builder.ins().iadd_imm_s(path.meter, path.unmetered);
        let mut arguments = vec![meter.into()];
        if let Some(point) = point {
            arguments.push(builder.ins().iconst(I64, i64::from(point)).into());
        }
        builder.ins().jump(block, &arguments);
    }

    /// Emits a word up to its effects, which are left to its edges.
    fn word(&mut self, from: usize, mut path: Path) {
        let node = &self.region.nodes[from];
        let word = &node.word;
        let stack = self.profile.stack(node.point);
        let edge =
            |address, depth| node.edges.iter().find(|edge| (edge.address, edge.depth) == (address, depth)).copied();
        let fall_through = edge(self.profile[node.point].address.wrapping_add(1), stack.len());
        let taken = match word.sequence {
            Sequence::Next => fall_through,
            Sequence::Jump => edge(word.target, stack.len()),
            Sequence::Call => edge(word.target, stack.len() + 1),
            Sequence::Return => stack.last().and_then(|&address| edge(address, stack.len() - 1)),
            Sequence::Unwind => edge(word.target, 0),
            Sequence::Dispatch | Sequence::Halt => None,
        };
        self.emitter.guard_breakpoint(self.profile[node.point].address, &mut path);
        let prepared = self.emitter.prepare(word, &mut path);
        let truth = self.emitter.compare(prepared.r, word.condition, prepared.c);
        let mut blocks = Vec::new();
        match truth {
            _ if word.sequence == Sequence::Dispatch => self.dispatch(node, prepared, truth, fall_through, &mut blocks),
            Signal::Computed(truth) if taken != fall_through => {
                let [taken, fall_through] = [taken, fall_through].map(|edge| self.block_for(edge, &mut blocks));
                self.emitter.builder.ins().brif(truth, taken, &[], fall_through, &[]);
            }
            _ => {
                let edge = if matches!(truth, Signal::Known(0)) { fall_through } else { taken };
                if let Some(edge) = edge
                    && self.emitter.side_exit.is_none()
                {
                    let block = self.emitter.builder.current_block().expect("a word is being emitted");
                    blocks.push((edge, block));
                } else {
                    let block = self.block_for(edge, &mut blocks);
                    self.emitter.builder.ins().jump(block, &[]);
                }
            }
        }
        if let Some(side_exit) = self.emitter.side_exit.take() {
            self.emitter.builder.switch_to_block(side_exit);
            self.emitter.builder.set_cold_block(side_exit);
            self.jump_to(&path, self.exit, Some(node.point));
        }
        for (edge, block) in blocks {
            self.pending.push(PendingEdge { block, from, to: edge.node, prepared, path: path.clone() });
        }
    }

    fn block_for(&mut self, edge: Option<Edge>, blocks: &mut Vec<(Edge, Block)>) -> Block {
        let Some(edge) = edge else { return self.emitter.side_exit() };
        if let Some(&(_, block)) = blocks.iter().find(|(known, _)| *known == edge) {
            return block;
        }
        let block = self.emitter.builder.create_block();
        blocks.push((edge, block));
        block
    }

    fn dispatch(
        &mut self,
        node: &Node,
        prepared: Prepared,
        truth: Signal,
        fall_through: Option<Edge>,
        blocks: &mut Vec<(Edge, Block)>,
    ) {
        let table = self.emitter.builder.create_block();
        let fall_through = self.block_for(fall_through, blocks);
        let truth = self.emitter.value(truth);
        let index = self.emitter.value(prepared.r);
        self.emitter.builder.ins().brif(truth, table, &[], fall_through, &[]);
        self.emitter.builder.switch_to_block(table);
        let length = match (node.word.condition, prepared.c) {
            (Condition::Below, Signal::Known(length @ 0..MAX_TABLE_LENGTH)) => length,
            _ => MAX_TABLE_LENGTH,
        };
        let mut switch = Switch::new();
        for index in 0..length {
            let address = self.emitter.datapath.file.constant(index + i64::from(node.word.target)).ok();
            if let Some(&edge) = node.edges.iter().find(|edge| Some(edge.address.into()) == address) {
                switch.set_entry(index as u128, self.block_for(Some(edge), blocks));
            }
        }
        let side_exit = self.emitter.side_exit();
        switch.emit(&mut self.emitter.builder, index, side_exit);
    }
}
