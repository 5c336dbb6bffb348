//! Cells and locks that threads share: the standard library's, or stand-ins that need only atomics.

#[cfg(feature = "std")]
pub(crate) use std::sync::OnceLock;

#[cfg(not(feature = "std"))]
pub(crate) use self::racing::OnceLock;

#[cfg(not(feature = "std"))]
mod racing {
    use alloc::boxed::Box;

    use once_cell::race::OnceBox;

    /// Two threads may both make the value, and then one's is dropped.
    pub(crate) struct OnceLock<T>(OnceBox<T>);

    impl<T> OnceLock<T> {
        pub const fn new() -> Self {
            Self(OnceBox::new())
        }

        #[inline]
        pub fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
            self.0.get_or_init(|| Box::new(make()))
        }
    }

    impl<T> Default for OnceLock<T> {
        fn default() -> Self {
            Self::new()
        }
    }

    impl<T> From<T> for OnceLock<T> {
        fn from(value: T) -> Self {
            Self(OnceBox::with_value(Box::new(value)))
        }
    }
}

/// Guards a cache, which a panic cannot leave unfit for use.
#[cfg(feature = "hinting")]
#[derive(Default)]
pub(crate) struct Lock<T>(
    #[cfg(feature = "std")] std::sync::Mutex<T>,
    #[cfg(not(feature = "std"))] spin::mutex::SpinMutex<T>,
);

#[cfg(feature = "hinting")]
impl<T> Lock<T> {
    #[inline]
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        #[cfg(feature = "std")]
        let mut guard = self
            .0
            .lock()
            .unwrap_or_else(std::sync::PoisonError::into_inner);
        #[cfg(not(feature = "std"))]
        let mut guard = self.0.lock();
        work(&mut guard)
    }
}
