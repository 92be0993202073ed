/**
 * The tracks of the events in a recording, by slot. They serve one recording after another, since
 * making them anew would cost more than all the checks of an event.
 */
import type { Tape } from '../tape/tape.js';
import { Change, EventTrack, ON_ENTRY, Signal, Wait } from './event-track.js';

export class LocalTracks {
  private tracks: (EventTrack | undefined)[] = [];
  /** A track with another number is left from before. */
  private recording = 1;
  private holdsOtherTapes = false;

  constructor(private readonly tape: Tape) {}

  /** @inline */
  at(slot: number): EventTrack {
    const track = slot < this.tracks.length ? this.tracks[slot] : undefined;
    return track !== undefined && track.recording === this.recording
      ? track
      : this.start(slot, track);
  }

  /** Tracks may come to name secondaries, which they must not keep alive for long. */
  noteOtherTapes(): void {
    this.holdsOtherTapes = true;
  }

  dropFrom(slot: number): void {
    for (const track of this.tracks.slice(slot, this.tape.resources.length))
      if (track) track.recording = 0;
  }

  reset(): void {
    this.recording++;
    if (this.holdsOtherTapes) this.tracks = [];
    this.holdsOtherTapes = false;
  }

  private start(slot: number, spare: EventTrack | undefined): EventTrack {
    const track = spare ?? this.add(slot);
    track.recording = this.recording;
    track.state = ON_ENTRY;
    track.waits = null;
    track.lastReset = track.prepared = 0;
    return track;
  }

  private add(slot: number): EventTrack {
    const { tracks, tape } = this;
    while (tracks.length < slot) tracks.push(undefined);
    const change = new Change(Signal.None, tape);
    change.before = [0, 0, 0, 0];
    return (tracks[slot] = new EventTrack(ON_ENTRY, change, new Wait(0, 0, false, tape, 0, null)));
  }
}
