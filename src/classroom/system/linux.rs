//! Linux's means of confinement: Landlock for files and signals, and a seccomp filter for the rest.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use landlock::{
    ABI, Access, AccessFs, Ruleset, RulesetAttr, RulesetCreated, RulesetCreatedAttr, RulesetError,
    Scope, path_beneath_rules,
};
use rustix::thread::{CapabilitySet, CapabilitySets, set_capabilities};
use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};

use super::Grants;

/// The user's terminal is not among them, as a program could type into it.
const DEVICES: [&str; 5] = [
    "/dev/null",
    "/dev/zero",
    "/dev/full",
    "/dev/random",
    "/dev/urandom",
];

const REFUSED_CALLS: [libc::c_long; 6] = [
    libc::SYS_socket,
    libc::SYS_socketpair,
    // A ring can open a socket with no call of that name.
    libc::SYS_io_uring_setup,
    // Landlock knows of this one only since Linux 6.2.
    libc::SYS_truncate,
    // A child that left its process group would outlive its run.
    libc::SYS_setsid,
    libc::SYS_setpgid,
];
/// Some kernels for x86-64 take each call under a second number, which has this bit.
const X32_BIT: libc::c_long = 1 << 30;

/// All is prepared beforehand, as the new process may not allocate until it has started its program.
pub struct Restrictions {
    ruleset: RulesetCreated,
    filter: BpfProgram,
}

impl Restrictions {
    pub fn new(grants: &Grants) -> io::Result<Self> {
        Ok(Self {
            ruleset: ruleset(grants).map_err(io::Error::other)?,
            filter: filter().map_err(io::Error::other)?,
        })
    }

    /// They hold for this process and for all that it starts.
    pub fn apply(&self) -> io::Result<()> {
        // With its capabilities, root could read the grader's variables in `/proc`.
        let none = CapabilitySets {
            effective: CapabilitySet::empty(),
            permitted: CapabilitySet::empty(),
            inheritable: CapabilitySet::empty(),
        };
        set_capabilities(None, none)?;
        let ruleset = self.ruleset.try_clone()?;
        if ruleset.restrict_self().is_err() || seccompiler::apply_filter(&self.filter).is_err() {
            return Err(io::Error::last_os_error());
        }
        Ok(())
    }
}

/// An older kernel leaves out what it does not know.
fn ruleset(grants: &Grants) -> Result<RulesetCreated, RulesetError> {
    let everything = AccessFs::from_all(ABI::V3);
    let reading = AccessFs::from_read(ABI::V3);
    let devices = DEVICES.map(PathBuf::from);
    Ruleset::default()
        .handle_access(everything)?
        .scope(Scope::Signal)?
        .create()?
        .add_rules(path_beneath_rules(&grants.readable, reading))?
        .add_rules(path_beneath_rules(&grants.writable, everything))?
        .add_rules(path_beneath_rules(devices, everything))
}

fn filter() -> Result<BpfProgram, seccompiler::BackendError> {
    let mut calls = BTreeMap::new();
    for call in REFUSED_CALLS {
        calls.insert(call, Vec::new());
        calls.insert(call | X32_BIT, Vec::new());
    }
    let refusal = SeccompAction::Errno(libc::EACCES as u32);
    let processor = std::env::consts::ARCH.try_into()?;
    SeccompFilter::new(calls, SeccompAction::Allow, refusal, processor)?.try_into()
}
