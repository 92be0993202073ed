/** The library's own limits, well above real use. Going past one is `LIMIT_EXCEEDED`. */
export const enum Limit {
  /** Barriers, events, regions or anything else in one array. */
  ListLength = 50_000,
  CommandsPerBuffer = 4_000_000,
  /** 1 GiB */
  WordsPerBuffer = 0x1000_0000,
  SpirvBytes = 64 << 20,
  LabelLength = 4096,
}
