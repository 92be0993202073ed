/** Running a secondary, where it or its primary has automatic barriers. */
import { refuse } from '../../base/errors.js';
import { BufferUsages, QueueFlags } from '../../generated/enums.js';
import { BUFFER, type BufferResource, IMAGE } from '../../objects/kinds.js';
import { masksBetween, writePipelineBarrier } from '../../placement/barriers.js';
import { EntryBarriers } from '../../placement/entry-barriers.js';
import { ANY_STAGE } from '../../placement/needs.js';
import type { CommandBufferResource, Recording } from '../../recording/recording.js';
import { trackBarrier } from '../../tracking/event-commands.js';
import { Signal } from '../../tracking/event-track.js';
import { ImageUse } from '../../tracking/layouts.js';
import { UNKNOWN_LAYOUT } from '../../tracking/tracker.js';
import type { BufferUsage } from '../../vulkan/enums.js';
import { stages } from '../../vulkan/masks.js';
import { type ShaderUsages, Use } from '../../vulkan/usages.js';

const IN_SHADERS =
  stages.named('vertex-shader', 'fragment-shader', 'compute-shader').usages & ~Use.inputRead;

export function checkAutomaticSecondary(
  recording: Recording,
  secondary: CommandBufferResource,
): void {
  if (!secondary.data.automatic.isOn || recording.automatic.isOn) return;
  if (!recording.pass && !recording.place.suspension) return;
  refuse(
    'BARRIER_CANNOT_BE_PLACED',
    '',
    `is ${secondary.name}, whose automatic barriers would have to stand before this pass. Begin this primary with barriers: 'auto' too.`,
  );
}

/** In a hand-written primary: barriers after all that it has done, and the rest left to the submit. */
export function enterAutomaticSecondary(recording: Recording, { automatic }: Recording): void {
  const { tracker } = recording;
  const { entry } = automatic;
  if (!entry) return;
  const barriers = new EntryBarriers();
  const deferred: (() => void)[] = [];
  const own = () => recording.automatic.partialEntry();
  for (const [resource, { first, layouts, changes }] of entry.footprints) {
    const masks = masksBetween(ANY_STAGE, first);
    barriers.addGlobal(masks);
    deferred.push(() => (own().footprintOf(resource).changes ||= changes));
    if (!resource.is(IMAGE)) continue;
    for (const each of layouts) {
      barriers.addLayout(
        resource,
        tracker.layoutsOf(resource).value,
        each,
        () => masks,
        (rest) => deferred.push(() => own().footprintOf(resource).layouts.push(rest)),
      );
    }
  }
  for (const event of entry.events) {
    if (tracker.trackOf(event).state.signal === Signal.Unknown)
      deferred.push(() => own().events.add(event));
  }
  tracker.begin();
  writePipelineBarrier(recording, barriers.all, (dep) => {
    trackBarrier(tracker, dep);
  });
  tracker.journal.onCommit(() => {
    for (const add of deferred) add();
  });
}

function possibleUsages({ data }: BufferResource, isInPass: boolean, queueFlags: number): number {
  const has = (...names: BufferUsage[]): boolean =>
    names.some((name) => data.usage & BufferUsages[name]);
  const inShader = ({
    uniformRead,
    sampledRead,
    storageRead,
    storageWrite,
  }: ShaderUsages): number =>
    (has('uniform-buffer') ? uniformRead : 0) |
    (has('uniform-texel-buffer') ? sampledRead : 0) |
    (has('storage-buffer', 'storage-texel-buffer', 'shader-device-address')
      ? storageRead | storageWrite
      : 0);
  const indirect = has('indirect-buffer') ? Use.indirectRead : 0;
  const draws =
    inShader(Use.vertex) |
    inShader(Use.fragment) |
    indirect |
    (has('vertex-buffer') ? Use.vertexRead : 0) |
    (has('index-buffer') ? Use.indexRead : 0);
  if (isInPass) return draws;
  return (
    (queueFlags & QueueFlags.graphics ? draws : 0) |
    (queueFlags & QueueFlags.compute ? inShader(Use.compute) | indirect : 0) |
    (has('transfer-src') ? Use.copyRead : 0) |
    (has('transfer-dst') ? Use.copyWrite | Use.clearWrite : 0)
  );
}

/** A hand-written secondary has not noted what it does with buffers, so their usage must say. */
export function guessBufferUse(recording: Recording, secondary: Recording): void {
  if (!secondary.lacksBufferNotes) return;
  const isInPass = secondary.place.continuation !== null;
  for (const resource of secondary.tape.resources) {
    if (!resource.is(BUFFER)) continue;
    const usages = possibleUsages(resource, isInPass, recording.family.flags);
    recording.useBuffer(resource, usages, 0, resource.data.size);
  }
}

/** Such a secondary notes a set's images only once, so any of those uses may also come last. */
export function repeatImageUses(recording: Recording, secondary: Recording): void {
  if (secondary.notesEachUse) return;
  const uses = [...new Set(secondary.tape.steps)]
    .filter((step) => step instanceof ImageUse)
    .filter(({ usages }) => usages & IN_SHADERS)
    .map(({ image, range, usages }) => new ImageUse(image, range, UNKNOWN_LAYOUT, usages, '', ''));
  recording.note({
    run({ placesBarriers, observer }) {
      for (const use of placesBarriers ? uses : []) observer?.useImage(use);
    },
  });
}
