//! The few chrono times that chrono's own text does not bring back: those at an offset with
//! seconds, in a leap second after another second than the 59th, or past the last local time.

use std::any::{Any, TypeId};

use chrono::{
    DateTime, FixedOffset, Local, NaiveDate, NaiveDateTime, NaiveTime, Offset, Timelike, Utc,
};

/// What is left of any chrono time without its type.
struct Parts {
    utc: NaiveDateTime,
    offset: FixedOffset,
}

impl Parts {
    fn of(key: &dyn Any) -> Option<Self> {
        let naive = |utc: NaiveDateTime| utc.and_utc().fixed_offset();
        let on_first_day = |&time: &NaiveTime| naive(NaiveDate::default().and_time(time));
        let time = (key.downcast_ref().cloned())
            .or_else(|| key.downcast_ref().map(DateTime::<Utc>::fixed_offset))
            .or_else(|| key.downcast_ref().map(DateTime::<Local>::fixed_offset))
            .or_else(|| key.downcast_ref().cloned().map(naive))
            .or_else(|| key.downcast_ref().map(on_first_day))?;
        Some(Self {
            utc: time.naive_utc(),
            offset: *time.offset(),
        })
    }

    fn into_key<K: Any + Clone>(self) -> Option<K> {
        let Self { utc, offset } = self;
        let keys: [&dyn Any; 5] = [
            &DateTime::<FixedOffset>::from_naive_utc_and_offset(utc, offset),
            &DateTime::<Local>::from_naive_utc_and_offset(utc, offset),
            &utc.and_utc(),
            &utc,
            &utc.time(),
        ];
        keys.into_iter().find_map(|key| key.downcast_ref().cloned())
    }

    fn has_odd_leap(&self) -> bool {
        self.utc.nanosecond() >= 1_000_000_000 && self.utc.second() != 59
    }

    fn has_odd_offset(&self) -> bool {
        self.offset.local_minus_utc() % 60 != 0
            || self.utc.checked_add_offset(self.offset).is_none()
    }
}

pub(super) fn is_time<K: Any>() -> bool {
    let times = [
        TypeId::of::<DateTime<FixedOffset>>(),
        TypeId::of::<DateTime<Local>>(),
        TypeId::of::<DateTime<Utc>>(),
        TypeId::of::<NaiveDateTime>(),
        TypeId::of::<NaiveTime>(),
    ];
    times.contains(&TypeId::of::<K>())
}

/// `@`, then seconds since 1970, nanoseconds and the offset in seconds, if the key needs that.
pub(super) fn write(key: &dyn Any) -> Option<String> {
    let Parts { utc, offset } =
        Parts::of(key).filter(|it| it.has_odd_leap() || it.has_odd_offset())?;
    let (seconds, offset) = (utc.and_utc().timestamp(), offset.local_minus_utc());
    Some(format!("@{seconds} {} {offset}", utc.nanosecond()))
}

pub(super) fn read<K: Any + Clone>(text: &str) -> Option<K> {
    let words: Vec<&str> = text.strip_prefix('@')?.split(' ').collect();
    let [seconds, nanos, offset] = words[..] else {
        return None;
    };
    let whole = DateTime::from_timestamp(seconds.parse().ok()?, 0)?.naive_utc();
    let parts = Parts {
        utc: whole.with_nanosecond(nanos.parse().ok()?)?,
        offset: FixedOffset::east_opt(offset.parse().ok()?)?,
    };
    parts.into_key()
}

/// Inside a pair or an array a time goes by chrono's own text. This gives it the offset zero where
/// it needs that, and tells whether it then comes back as the same instant.
pub(super) fn make_plain(part: &mut dyn Any) -> bool {
    let Some(parts) = Parts::of(part) else {
        return true;
    };
    if parts.has_odd_offset() {
        if let Some(time) = part.downcast_mut::<DateTime<FixedOffset>>() {
            *time = DateTime::from_naive_utc_and_offset(parts.utc, Utc.fix());
        } else if let Some(time) = part.downcast_mut::<DateTime<Local>>() {
            *time = DateTime::from_naive_utc_and_offset(parts.utc, Utc.fix());
        }
    }
    !parts.has_odd_leap()
}
