/** `executeCommands`: running secondaries from a primary. */
import { readList, requireSome } from '../base/args.js';
import { refuse, refuseCall } from '../base/errors.js';
import { DRAIN_QUEUE } from '../driver/library-commands.js';
import { readObject } from '../objects/device-object.js';
import { WAIT_HINT } from '../objects/resource.js';
import {
  COMMAND_BUFFER,
  type CommandBufferResource,
  type Recording,
} from '../recording/recording.js';
import {
  joinSuspension,
  type PassSummary,
  resumeEarlier,
  type SuspensionFault,
} from '../recording/suspension.js';
import { Op } from '../tape/ops.js';
import { walkOutermost, walkTape } from '../tracking/walk.js';
import { checkSecondaryFitsPass } from './passes/compatibility.js';
import {
  checkAutomaticSecondary,
  enterAutomaticSecondary,
  guessBufferUse,
  repeatImageUses,
} from './sync/automatic-secondaries.js';

function readSecondary(
  recording: Recording,
  value: unknown,
  earlier: Set<CommandBufferResource>,
): CommandBufferResource {
  const code = 'VUID-vkCmdExecuteCommands-pCommandBuffers-parameter';
  const secondary = readObject(
    value,
    COMMAND_BUFFER,
    recording.owner,
    '',
    code,
    'VUID-vkCmdExecuteCommands-commonparent',
  );
  const { data } = secondary;
  const fail = (rule: string, predicate: string): never =>
    refuse(rule, '', `is ${secondary.name}, ${predicate}.`);
  if (!data.isSecondary)
    fail(
      'VUID-vkCmdExecuteCommands-pCommandBuffers-00088',
      "a primary. Create it with level: 'secondary'",
    );
  const why = data.whyNotExecutable();
  if (why) fail('VUID-vkCmdExecuteCommands-pCommandBuffers-00089', why);
  if (data.family !== recording.family) {
    fail(
      'VUID-vkCmdExecuteCommands-pCommandBuffers-00094',
      `which is for family ${data.family.index}, not ${recording.family.index}`,
    );
  }
  if (!data.lifecycle.isSimultaneous) {
    const mend = 'begin it with simultaneousUse: true';
    if (secondary.pendingQueue)
      fail(
        'VUID-vkCmdExecuteCommands-pCommandBuffers-00091',
        `which is pending. ${WAIT_HINT}, or ${mend}`,
      );
    if (recording.secondaries.has(secondary))
      fail(
        'VUID-vkCmdExecuteCommands-pCommandBuffers-00092',
        `which this primary already runs. To run it again, ${mend}`,
      );
    if (earlier.has(secondary))
      fail(
        'VUID-vkCmdExecuteCommands-pCommandBuffers-00093',
        `which is listed twice. To run it again, ${mend}`,
      );
  }
  if (!recording.pass && data.place.continuation) {
    fail(
      'VUID-vkCmdExecuteCommands-pCommandBuffers-00100',
      'which continues a render pass, but none is going on',
    );
  }
  if (recording.pass) checkSecondaryFitsPass(recording.pass, secondary);
  checkAutomaticSecondary(recording, secondary);
  earlier.add(secondary);
  return secondary;
}

function suspensionCode(fault: SuspensionFault): string {
  return fault === 'workBetween'
    ? 'VUID-vkCmdExecuteCommands-pCommandBuffers-06021'
    : 'VUID-vkCmdExecuteCommands-pCommandBuffers-06022';
}

/** Where a recording stands once it has run a secondary. */
function placeAfter(before: PassSummary, { place, tape, owner }: Recording): PassSummary {
  const { suspension } = before;
  return {
    resumes:
      place.resumes && !suspension
        ? resumeEarlier(owner.capabilities, before, place.resumes)
        : before.resumes,
    suspension: joinSuspension(suspension ?? place.resumes, place, tape.name, suspensionCode),
    hasWork: before.hasWork || place.hasWork,
    hasPass: before.hasPass || place.hasPass,
  };
}

function writeExecution(recording: Recording, secondaries: readonly CommandBufferResource[]): void {
  const { tape } = recording;
  for (const { data } of secondaries) {
    // Its own barriers may come before or after any of its accesses.
    if (recording.automatic.isOn) guessBufferUse(recording, data);
    recording.note({
      run: (tracker) => {
        walkTape(tracker, data.tape);
      },
    });
    if (!recording.automatic.isOn) continue;
    guessBufferUse(recording, data);
    repeatImageUses(recording, data);
  }
  tape.write(
    Op.ExecuteCommands,
    [secondaries.length].concat(secondaries.map((each) => tape.slotOf(each))),
  );
}

/** Gives where the recording stands afterwards. */
function execute(
  recording: Recording,
  secondaries: readonly CommandBufferResource[],
  before: PassSummary,
): PassSummary {
  const { tape } = recording;
  const drainsBefore = new Set<number>();
  let place = before;
  let outsidePasses = -1;
  for (const [index, { data }] of secondaries.entries()) {
    if (!place.suspension) outsidePasses = index;
    place = placeAfter(place, data);
    for (const resource of data.tape.resources) tape.slotOf(resource);
    if (walkOutermost(recording.tracker, data.tape) && outsidePasses >= 0)
      drainsBefore.add(outsidePasses);
  }
  const starts = [...new Set([0, ...drainsBefore])];
  starts.forEach((start, index) => {
    if (drainsBefore.has(start)) tape.write(Op.LibraryBarrier, DRAIN_QUEUE);
    writeExecution(recording, secondaries.slice(start, starts.at(index + 1)));
  });
  return place;
}

/** Each on its own, but for those that one rendering spans. */
function betweenSuspensions(
  secondaries: readonly CommandBufferResource[],
): CommandBufferResource[][] {
  const groups: CommandBufferResource[][] = [];
  let isSuspended = false;
  for (const secondary of secondaries) {
    const { hasPass, suspension } = secondary.data.place;
    if (isSuspended) groups[groups.length - 1].push(secondary);
    else groups.push([secondary]);
    if (hasPass) isSuspended = suspension !== null;
  }
  return groups;
}

export function executeCommands(recording: Recording, list: unknown): void {
  const earlier = new Set<CommandBufferResource>();
  const secondaries = readList(list, 'commandBuffers', (each) =>
    readSecondary(recording, each, earlier),
  );
  requireSome(
    secondaries.length,
    'VUID-vkCmdExecuteCommands-commandBufferCount-arraylength',
    'commandBuffers',
  );
  // An element's getter could have recorded an earlier one again.
  const changed = secondaries.find((each) => each.destroyed || each.data.whyNotExecutable());
  if (changed)
    refuseCall(
      'VUID-vkCmdExecuteCommands-pCommandBuffers-00089',
      `${changed.name} was changed during the call.`,
    );

  recording.validity.beforeBinding();
  // Automatic barriers need room between the secondaries.
  const isApart = recording.automatic.isOn || secondaries.some(({ data }) => data.automatic.isOn);
  let place: PassSummary = recording.place;
  for (const some of isApart ? betweenSuspensions(secondaries) : [secondaries]) {
    if (!recording.automatic.isOn) enterAutomaticSecondary(recording, some[0].data);
    place = execute(recording, some, place);
  }

  for (const secondary of secondaries) recording.tie(secondary);
  recording.place.advanceTo(place);
  // Vulkan leaves all bound state undefined after this command.
  recording.bindings.reset();
}
