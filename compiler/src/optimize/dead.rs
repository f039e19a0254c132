//! Removes instructions whose results nothing needs. What can trap stays.

use crate::ir::*;

pub fn run(function: &mut Function) {
    let needed = needed_values(function);
    for block in function.blocks.indices() {
        let mut body = std::mem::take(&mut function.blocks[block].body);
        body.retain(|&value| {
            let Op::Describe(variable, description) = *function.op(value) else {
                return needed[value];
            };
            let salvaged =
                description.and_then(|description| salvage(function, &needed, description));
            function.instructions[value].op = Op::Describe(variable, salvaged);
            true
        });
        function.blocks[block].body = body;
    }
}

fn needed_values(function: &Function) -> Table<Value, bool> {
    let mut needed = Table::filled(function.instructions.len(), false);
    let mut waiting: Vec<Value> = Vec::with_capacity(function.instructions.len());
    waiting.extend(function.placed().filter(|&value| !function.is_removable(value)));
    for block in function.blocks.items() {
        block.terminator.operands(|&operand| waiting.push(operand));
    }
    while let Some(value) = waiting.pop() {
        if !std::mem::replace(&mut needed[value], true) {
            function.op(value).operands(|&operand| waiting.push(operand));
        }
    }
    needed
}

/// Describes a variable by a value that stays, if its own differs from one by a constant.
fn salvage(
    function: &Function,
    needed: &Table<Value, bool>,
    description: Description,
) -> Option<Description> {
    let stays = |value: Value| needed[value] || function.is_constant(value);
    match *function.op(description.value) {
        _ if stays(description.value) => Some(description),
        Op::Binary(BinaryOp::Add, value, addend) if description.divisor == 1 && stays(value) => {
            let bias = description.bias.checked_add(function.as_int(addend)?)?;
            Some(Description { value, bias, ..description })
        }
        _ => None,
    }
}
