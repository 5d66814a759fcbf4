//! Stepping through an operation in a child process, and writing down all that steers the CPU.

use std::collections::HashMap;

use iced_x86::{
    Decoder, DecoderOptions, FlowControl, Instruction, InstructionInfoFactory, Mnemonic, OpAccess,
    Register, UsedMemory,
};
use libc::user_regs_struct;

use crate::arena;
use crate::cases::Case;
use crate::child::{self, Child};
use crate::secrets::{Kind, Secrets};

/// Both give the same trace.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// Stop after every instruction.
    Instructions,
    /// Run through each stretch that has no branch and whose addresses all follow from the
    /// registers at its start. Stops are nearly all of the cost.
    Stretches,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Instruction(u64),
    Memory(u64),
    /// The lanes that a masked memory access touches.
    Mask(u64),
}

#[derive(Default)]
pub struct Trace {
    pub events: Vec<Event>,
    pub steps: usize,
    /// Each instruction that ran, by address.
    pub code: HashMap<u64, Decoded>,
}

/// Children that are forked from the same call share the layout of code, stack and arena.
pub fn record(case: &Case, kind: Kind, pace: Pace) -> Trace {
    let child = Child(child::fork(|| {
        arena::with(true, || {
            let operation = (case.prepare)(&mut Secrets::new(kind, 1), case.bits);
            // The first run detects the CPU and binds the dynamic symbols.
            operation();
            child::trace_me();
            breakpoint();
            operation();
            breakpoint();
            0
        })
    }));
    child.await_trap();

    let mut trace = Trace::default();
    loop {
        let registers = child.registers();
        let (mut address, mut changed, first_step) = (registers.rip, 0, trace.steps);
        loop {
            let next = trace.code.entry(address).or_insert_with(|| Decoded::at(address));
            if trace.steps > first_step && (next.needs_a_stop || next.addressing & changed != 0) {
                match trace.steps - first_step {
                    1 => child.step(),
                    _ => child.run_to(address, u64::from_le_bytes(code_at(address))),
                }
                break;
            }
            if next.instruction.mnemonic() == Mnemonic::Int3 {
                return trace;
            }
            next.write_down(&mut trace.events, &registers, &child);
            trace.steps += 1;
            if next.needs_a_stop || pace == Pace::Instructions {
                child.step();
                break;
            }
            (address, changed) = (next.instruction.next_ip(), changed | next.written);
        }
    }
}

#[inline(always)]
fn breakpoint() {
    // SAFETY: it only stops this process for its tracer.
    unsafe { std::arch::asm!("int3") }
}

pub struct Decoded {
    pub instruction: Instruction,
    accesses: Vec<UsedMemory>,
    /// Sets of general registers: those that form an address, and those that may change.
    addressing: u16,
    written: u16,
    /// It may jump or repeat, or it accesses memory under a mask.
    needs_a_stop: bool,
}

impl Decoded {
    fn at(address: u64) -> Self {
        let instruction =
            Decoder::with_ip(64, &code_at::<15>(address), address, DecoderOptions::NONE).decode();
        assert!(!instruction.is_invalid(), "cannot decode the instruction at {address:#x}");
        let mut factory = InstructionInfoFactory::new();
        let info = factory.info(&instruction);
        let bit = |register: Register| {
            if register.is_gpr() { 1 << register.full_register().number() } else { 0 }
        };

        let accesses =
            info.used_memory().iter().filter(|used| used.access() != OpAccess::NoMemAccess);
        let accesses: Vec<_> = accesses.copied().collect();
        let written = info
            .used_registers()
            .iter()
            .filter(|used| !matches!(used.access(), OpAccess::Read | OpAccess::CondRead));
        Self {
            instruction,
            addressing: accesses
                .iter()
                .fold(0, |set, used| set | bit(used.base()) | bit(used.index())),
            written: written.fold(0, |set, used| set | bit(used.register())),
            needs_a_stop: instruction.flow_control() != FlowControl::Next
                || instruction.is_string_instruction()
                || (instruction.op_mask() != Register::None && !accesses.is_empty()),
            accesses,
        }
    }

    fn write_down(&self, events: &mut Vec<Event>, registers: &user_regs_struct, child: &Child) {
        events.push(Event::Instruction(self.instruction.ip()));
        for access in &self.accesses {
            let address = access.virtual_address(0, |register, _, _| value(registers, register));
            events.push(Event::Memory(address.expect("no gather or scatter is used")));
            if self.instruction.op_mask() != Register::None {
                events.push(Event::Mask(child.mask(self.instruction.op_mask())));
            }
        }
    }
}

/// The child's code is at the same address in this process.
fn code_at<const N: usize>(address: u64) -> [u8; N] {
    // SAFETY: the child runs code there, and no instruction ends its mapping.
    unsafe { std::ptr::with_exposed_provenance::<[u8; N]>(address as usize).read() }
}

fn value(r: &user_regs_struct, register: Register) -> Option<u64> {
    let general = [
        r.rax, r.rcx, r.rdx, r.rbx, r.rsp, r.rbp, r.rsi, r.rdi, r.r8, r.r9, r.r10, r.r11, r.r12,
        r.r13, r.r14, r.r15,
    ];
    match register {
        Register::FS => Some(r.fs_base),
        Register::GS => Some(r.gs_base),
        _ if register.is_segment_register() => Some(0),
        _ if register.is_gpr() => Some(
            general[register.full_register().number()] & (u64::MAX >> (64 - 8 * register.size())),
        ),
        _ => None,
    }
}
