//! APL\360's groups: names for lists of names, which are copied and erased together. The machine knows nothing of them.

use std::collections::BTreeSet;

use aplm_translator::syntax::is_name;

use super::command_error::CommandError;
use super::state::Context;
use crate::workspace::Groups;

/// `)GROUP`. A group that is among its own members keeps those that it had.
pub fn form(context: &mut Context, name: &str, members: &[&str]) -> Result<(), CommandError> {
    if let Some(&wrong) = [name].iter().chain(members).find(|name| !is_name(name)) {
        return Err(CommandError::NotGroupable(wrong.into()));
    }
    if context.object(name).is_some() && !context.state.groups.contains_key(name) {
        return Err(CommandError::NameInUse(name.into()));
    }
    let old = context.state.groups.remove(name).unwrap_or_default();
    let given = members.iter().flat_map(|&member| if member == name { old.clone() } else { vec![member.into()] });
    let mut seen = BTreeSet::new();
    let members: Vec<_> = given.filter(|member| seen.insert(member.clone())).collect();
    if !members.is_empty() {
        context.state.groups.insert(name.into(), members);
    }
    Ok(())
}

pub fn list_members(context: &mut Context, name: &str) -> Result<(), CommandError> {
    let members = context.state.groups.get(name).ok_or_else(|| CommandError::NoSuchGroup(name.into()))?;
    context.print_names(members.clone());
    Ok(())
}

/// Breaks up the groups among `names`, and gives `names` with their members. A member that is a group is only broken up.
pub fn break_up(groups: &mut Groups, names: &[&str]) -> Vec<String> {
    let members: Vec<_> = names.iter().filter_map(|&name| groups.remove(name)).flatten().collect();
    for member in &members {
        groups.remove(member);
    }
    names.iter().map(|&name| name.into()).chain(members).collect()
}

/// `names`, the members of those that are groups, and so on down.
pub fn with_members(groups: &Groups, names: &[String]) -> BTreeSet<String> {
    let (mut found, mut unvisited) = (BTreeSet::new(), Vec::from_iter(names));
    while let Some(name) = unvisited.pop() {
        if found.insert(name.clone()) {
            unvisited.extend(groups.get(name).into_iter().flatten());
        }
    }
    found
}
