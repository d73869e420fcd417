//! The catalogue, which owns every contestant. The picker, the commands and the readers all ask it.

#[cfg(test)]
pub mod faulty;
pub mod names;
pub mod peers;
pub mod recorded;

use std::sync::Arc;

use crate::contestant::conditions::Conditions;
use crate::contestant::entry::{Entry, Role};
use crate::contestant::family::Family;
use crate::error::BadInput;
use crate::families;
use crate::math::algorithms::thresholds::Tuned;

/// Makes the entry for the file that follows `scheme:`.
pub type Loader = fn(&str) -> Result<Entry, BadInput>;

#[derive(Clone)]
pub struct Catalog {
    entries: Vec<Arc<Entry>>,
    tuned: Arc<Tuned>,
    load: Loader,
}

/// With the built-in thresholds, and no way to read a file.
#[cfg(test)]
impl Default for Catalog {
    fn default() -> Self {
        Self::new(Tuned::default(), |path| Err(path.into()))
    }
}

impl Catalog {
    /// Each family's algorithms, and after them its peers.
    pub fn new(tuned: Tuned, load: Loader) -> Self {
        let (mut catalog, mut peers) =
            (Self { entries: Vec::new(), tuned: Arc::new(tuned), load }, peers::entries());
        for &(family, entries) in families::ALL {
            for entry in
                entries().into_iter().chain(peers.extract_if(.., |peer| peer.family == family))
            {
                catalog.entries.push(catalog.admit(entry));
            }
        }
        catalog
    }

    fn admit(&self, entry: Entry) -> Arc<Entry> {
        Arc::new(Entry { tuned: self.tuned.clone(), ..entry })
    }

    /// The scheme in a file, if it is right. It is listed only once it is kept.
    pub fn load_scheme(&self, path: &str) -> Result<Arc<Entry>, BadInput> {
        Ok(self.admit(Entry { is_loaded: true, ..(self.load)(path)? }))
    }

    /// Lists a loaded entry, in place of an earlier loading of its file.
    pub fn keep(&mut self, entry: &Arc<Entry>) {
        match self.entries.iter_mut().find(|known| known.full_name() == entry.full_name()) {
            Some(known) => *known = entry.clone(),
            None => self.entries.push(entry.clone()),
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = &Arc<Entry>> {
        self.entries.iter()
    }

    pub fn of_family(&self, family: &Family) -> impl Iterator<Item = &Arc<Entry>> {
        self.entries().filter(move |entry| entry.family == family)
    }

    /// The family's entry with exactly this name.
    pub fn named(&self, family: &Family, name: &str) -> Option<Arc<Entry>> {
        self.of_family(family).find(|entry| entry.name == name).cloned()
    }

    /// The built-in algorithm to set beside a user's own: the one that it is named for, or else the
    /// family's classic. It stops splitting where the user's does, so that like meets like.
    pub fn counterpart(&self, own: &Entry) -> Option<Arc<Entry>> {
        let name = own.name.to_lowercase().replace(['_', '-'], "");
        let is_namesake = |entry: &Entry| {
            entry.role == Role::Method && entry.name.len() > 4 && name.contains(&entry.name)
        };
        let is_classic = |entry: &Entry| ["karatsuba", "strassen"].contains(&entry.name.as_str());
        let &(_, entries) = families::ALL.iter().find(|(family, _)| *family == own.family)?;
        let mut entries = entries();
        let place = entries.iter().position(is_namesake).or(entries.iter().position(is_classic))?;
        let entry = entries.swap_remove(place);
        let own_cutoff = own.cutoff(&Conditions::usual(own.family.arithmetic));
        Some(match own_cutoff.or(own.fixed_leaf).filter(|_| entry.default_cutoff.is_some()) {
            Some(leaf) => Arc::new(Entry { fixed_leaf: Some(leaf), ..entry.cut(move |_, _| leaf) }),
            None => self.admit(entry),
        })
    }

    pub fn by_full_name(&self, name: &str) -> Option<Arc<Entry>> {
        let (prefix, name) = name.split_once('/')?;
        self.named(families::all().find(|family| family.prefix == prefix)?, name)
    }
}
