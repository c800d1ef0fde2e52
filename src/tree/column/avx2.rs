//! Compares a column of `i64` on AVX2, in half the instructions of the portable way.

use std::arch::x86_64::{
    __m256i, _mm256_cmpgt_epi64, _mm256_movemask_epi8, _mm256_packs_epi16, _mm256_packs_epi32,
    _mm256_permute4x64_epi64, _mm256_set1_epi64x, _mm256_shuffle_epi8,
};

use fearless_simd::{SimdFrom, i8x32, i64x4};

use crate::tree::capacity::WIDTH;

/// Packing works within each half of a vector, so the halves end up with alternate pairs of slots.
const PAIRS_IN_TURN: [i8; WIDTH] = [
    0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15, //
    0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15,
];

fearless_simd::kernel!(
    /// A bit for each key that is below the probe.
    #[inline(always)]
    pub(super) fn below(avx2: Avx2, keys: &[i64; WIDTH], probe: i64) -> u32 {
        let (fours, probe) = (keys.as_chunks::<4>().0, _mm256_set1_epi64x(probe));
        let load = |at: usize| -> __m256i { i64x4::simd_from(avx2, fours[at]).into() };
        let four = |at: usize| _mm256_cmpgt_epi64(probe, load(at));
        let eight = |at: usize| _mm256_packs_epi32(four(at), four(at + 1));
        let low = _mm256_packs_epi32(eight(0), eight(2));
        let high = _mm256_packs_epi32(eight(4), eight(6));
        let bytes = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(low, high));
        let order = i8x32::simd_from(avx2, PAIRS_IN_TURN).into();
        _mm256_movemask_epi8(_mm256_shuffle_epi8(bytes, order)) as u32
    }
);
