//! A key as it is saved: by its own serde traits, but for `SystemTime`, where those refuse times
//! before 1970, and for the chrono times that those do not bring back.

use std::any::{Any, TypeId};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

#[cfg(feature = "chrono")]
use super::chrono_text;
use super::exact::ExactNumbers;
use crate::tree::keys::{AnyKey, Form};

const NANOS_PER_SECOND: u32 = 1_000_000_000;

pub(super) struct SavedKey<K>(pub K);

impl<K: AnyKey + Serialize> Serialize for SavedKey<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match (&self.0 as &dyn Any).downcast_ref() {
            Some(&time) => UnixTime::new(time)
                .ok_or_else(|| ser::Error::custom(format_args!("{time:?} is too far from 1970")))?
                .serialize(serializer),
            #[cfg(feature = "chrono")]
            None => serialize_with_times(self.0.clone(), serializer),
            #[cfg(not(feature = "chrono"))]
            None => ExactNumbers(&self.0).serialize(serializer),
        }
    }
}

#[cfg(feature = "chrono")]
fn serialize_with_times<K: AnyKey + Serialize, S: Serializer>(
    mut key: K,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if let Some(text) = chrono_text::write(&key) {
        return serializer.serialize_str(&text);
    }
    let mut is_plain = true;
    K::Form::for_each_part(&mut key, &mut |part| {
        is_plain &= chrono_text::make_plain(part)
    });
    if !is_plain {
        let cause = "has a leap second that does not end a minute, and would not load as it is";
        return Err(ser::Error::custom(format_args!("the key {key:?} {cause}")));
    }
    ExactNumbers(&key).serialize(serializer)
}

impl<'de, K: AnyKey + Deserialize<'de>> Deserialize<'de> for SavedKey<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[cfg(feature = "chrono")]
        if chrono_text::is_time::<K>() {
            let text = String::deserialize(deserializer)?;
            let by_chrono = || K::deserialize(de::value::StrDeserializer::new(&text));
            return chrono_text::read(&text)
                .map_or_else(by_chrono, Ok)
                .map(Self);
        }
        if TypeId::of::<K>() != TypeId::of::<SystemTime>() {
            return ExactNumbers::deserialize(deserializer).map(|ExactNumbers(key)| Self(key));
        }
        let saved = UnixTime::deserialize(deserializer)?;
        let key = saved
            .system_time()
            .and_then(|time| (&time as &dyn Any).downcast_ref().cloned());
        key.map(Self)
            .ok_or_else(|| de::Error::custom(format_args!("{saved:?} is no time on this system")))
    }
}

/// The fields that serde gives a `SystemTime`, with a sign. The nanoseconds always count forward.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct UnixTime {
    secs_since_epoch: i64,
    nanos_since_epoch: u32,
}

impl UnixTime {
    fn new(time: SystemTime) -> Option<Self> {
        let nanos = match time.duration_since(SystemTime::UNIX_EPOCH) {
            Ok(after) => after.as_nanos().cast_signed(),
            Err(before) => -before.duration().as_nanos().cast_signed(),
        };
        Some(Self {
            secs_since_epoch: nanos.div_euclid(NANOS_PER_SECOND.into()).try_into().ok()?,
            nanos_since_epoch: nanos.rem_euclid(NANOS_PER_SECOND.into()) as u32,
        })
    }

    fn system_time(&self) -> Option<SystemTime> {
        if self.nanos_since_epoch >= NANOS_PER_SECOND {
            return None;
        }
        let seconds = Duration::from_secs(self.secs_since_epoch.unsigned_abs());
        let whole = if self.secs_since_epoch < 0 {
            SystemTime::UNIX_EPOCH.checked_sub(seconds)
        } else {
            SystemTime::UNIX_EPOCH.checked_add(seconds)
        };
        whole?.checked_add(Duration::new(0, self.nanos_since_epoch))
    }
}
