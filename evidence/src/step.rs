//! Single-stepping an operation in a child process, and writing down all that steers the CPU.

use std::collections::HashMap;
use std::ptr::null_mut;

use iced_x86::{
    Decoder, DecoderOptions, Instruction, InstructionInfoFactory, Mnemonic, OpAccess, Register,
    UsedMemory,
};
use libc::{c_void, pid_t, user_regs_struct};

use crate::arena;
use crate::cases::Case;
use crate::secrets::{Kind, Secrets};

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
    /// Each instruction that ran, by address, with the memory that it uses.
    pub code: HashMap<u64, (Instruction, Vec<UsedMemory>)>,
}

/// Forks, and gives the child's id to the parent. The child runs `child` and exits with its result.
pub fn fork(child: impl FnOnce() -> i32) -> pid_t {
    // SAFETY: this process has one thread, so the child's copy of it is whole.
    match unsafe { libc::fork() } {
        0 => {
            let status = std::panic::catch_unwind(std::panic::AssertUnwindSafe(child));
            // SAFETY: leaving at once is always allowed.
            unsafe { libc::_exit(status.unwrap_or(101)) }
        }
        -1 => panic!("cannot fork: {}", std::io::Error::last_os_error()),
        pid => pid,
    }
}

/// Waits for a child, or for any with -1. Returns its id and its status.
pub fn wait(pid: pid_t) -> (pid_t, i32) {
    let mut status = 0;
    // SAFETY: `status` is a valid place to write to.
    (unsafe { libc::waitpid(pid, &mut status, 0) }, status)
}

/// Children that are forked from the same call share the layout of code, stack and arena.
pub fn record(case: &Case, kind: Kind) -> Trace {
    let child = Child(fork(|| {
        arena::with(true, || {
            let operation = (case.prepare)(&mut Secrets::new(kind, 1), case.bits);
            // The first run detects the CPU and binds the dynamic symbols.
            operation();
            Child(0).request(libc::PTRACE_TRACEME, 0, null_mut());
            breakpoint();
            operation();
            breakpoint();
            0
        })
    }));
    child.await_trap();

    let (mut trace, mut info) = (Trace::default(), InstructionInfoFactory::new());
    while trace.steps < case.max_steps {
        let registers = child.registers();
        let (instruction, accesses) = trace.code.entry(registers.rip).or_insert_with(|| {
            let instruction = decode(registers.rip);
            let accesses = info.info(&instruction).used_memory().iter();
            (
                instruction,
                accesses
                    .filter(|memory| memory.access() != OpAccess::NoMemAccess)
                    .copied()
                    .collect(),
            )
        });
        if instruction.mnemonic() == Mnemonic::Int3 {
            break;
        }
        trace.events.push(Event::Instruction(registers.rip));
        for access in accesses.iter() {
            let address = access.virtual_address(0, |register, _, _| value(&registers, register));
            trace.events.push(Event::Memory(address.expect("no gather or scatter is used")));
        }
        if instruction.op_mask() != Register::None && !accesses.is_empty() {
            trace.events.push(Event::Mask(child.mask(instruction.op_mask())));
        }
        child.request(libc::PTRACE_SINGLESTEP, 0, null_mut());
        child.await_trap();
        trace.steps += 1;
    }
    trace
}

#[inline(always)]
fn breakpoint() {
    // SAFETY: it only stops this process for its tracer.
    unsafe { std::arch::asm!("int3") }
}

/// The child's code is at the same address in this process.
fn decode(address: u64) -> Instruction {
    // SAFETY: the child runs code there, and no instruction ends its mapping.
    let bytes = unsafe {
        std::slice::from_raw_parts(std::ptr::with_exposed_provenance(address as usize), 15)
    };
    let instruction = Decoder::with_ip(64, bytes, address, DecoderOptions::NONE).decode();
    assert!(!instruction.is_invalid(), "cannot decode the instruction at {address:#x}");
    instruction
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

struct Child(pid_t);

impl Child {
    fn request(&self, request: u32, address: usize, data: *mut c_void) {
        // SAFETY: each caller passes the buffer that its request writes to.
        let result = unsafe { libc::ptrace(request, self.0, address, data) };
        assert!(result != -1, "ptrace failed: {}", std::io::Error::last_os_error());
    }

    fn await_trap(&self) {
        let (_, status) = wait(self.0);
        assert!(
            libc::WIFSTOPPED(status) && libc::WSTOPSIG(status) == libc::SIGTRAP,
            "the child ended with {status:#x}"
        );
    }

    fn registers(&self) -> user_regs_struct {
        // SAFETY: the struct holds only integers.
        let mut registers: user_regs_struct = unsafe { std::mem::zeroed() };
        self.request(libc::PTRACE_GETREGS, 0, (&raw mut registers).cast());
        registers
    }

    /// An AVX-512 mask register, from the extended state.
    fn mask(&self, register: Register) -> u64 {
        const NT_X86_XSTATE: usize = 0x202;
        let mut state = [0u64; 512];
        let mut buffer =
            libc::iovec { iov_base: state.as_mut_ptr().cast(), iov_len: size_of_val(&state) };
        self.request(libc::PTRACE_GETREGSET, NT_X86_XSTATE, (&raw mut buffer).cast());
        let offset = std::arch::x86_64::__cpuid_count(0xd, 5).ebx as usize;
        state[offset / 8 + register.number()]
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if self.0 > 0 {
            // SAFETY: the process is our own child, and has not been waited for.
            unsafe { libc::kill(self.0, libc::SIGKILL) };
            wait(self.0);
        }
    }
}
