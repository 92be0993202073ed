/** The few numbers of the SPIR-V specification that reflection needs. */
import type { Format } from '../vulkan/formats.js';

export const enum SpvOp {
  Name = 5,
  Extension = 10,
  ExtInstImport = 11,
  ExtInst = 12,
  MemoryModel = 14,
  EntryPoint = 15,
  ExecutionMode = 16,
  Capability = 17,
  TypeVoid = 19,
  TypeBool = 20,
  TypeInt = 21,
  TypeFloat = 22,
  TypeVector = 23,
  TypeMatrix = 24,
  TypeImage = 25,
  TypeSampler = 26,
  TypeSampledImage = 27,
  TypeArray = 28,
  TypeRuntimeArray = 29,
  TypeStruct = 30,
  TypePointer = 32,
  TypeFunction = 33,
  ConstantTrue = 41,
  ConstantFalse = 42,
  Constant = 43,
  ConstantComposite = 44,
  SpecConstantTrue = 48,
  SpecConstantFalse = 49,
  SpecConstant = 50,
  SpecConstantComposite = 51,
  SpecConstantOp = 52,
  Function = 54,
  FunctionEnd = 56,
  FunctionCall = 57,
  Variable = 59,
  ImageTexelPointer = 60,
  Load = 61,
  Store = 62,
  CopyMemory = 63,
  AccessChain = 65,
  InBoundsAccessChain = 66,
  PtrAccessChain = 67,
  ArrayLength = 68,
  Decorate = 71,
  MemberDecorate = 72,
  CompositeExtract = 81,
  CopyObject = 83,
  SampledImage = 86,
  FirstImageRead = 87,
  LastImageRead = 98,
  ImageWrite = 99,
  Image = 100,
  IAdd = 128,
  ISub = 130,
  IMul = 132,
  UDiv = 134,
  SDiv = 135,
  Select = 169,
  ShiftRightLogical = 194,
  ShiftLeftLogical = 196,
  AtomicLoad = 227,
  AtomicStore = 228,
  LastAtomic = 242,
  Phi = 245,
  ReturnValue = 254,
  FirstSparseRead = 305,
  LastSparseRead = 320,
  ExecutionModeId = 331,
  AtomicFAdd = 6035,
}

export const enum Decoration {
  SpecId = 1,
  BufferBlock = 3,
  RowMajor = 4,
  ArrayStride = 6,
  MatrixStride = 7,
  BuiltIn = 11,
  NonWritable = 24,
  NonReadable = 25,
  Location = 30,
  Binding = 33,
  DescriptorSet = 34,
  Offset = 35,
  InputAttachmentIndex = 43,
}

export const enum Storage {
  UniformConstant = 0,
  Input = 1,
  Uniform = 2,
  Output = 3,
  Workgroup = 4,
  PushConstant = 9,
  StorageBuffer = 12,
}

export const enum Dim {
  D1 = 0,
  D2 = 1,
  D3 = 2,
  Cube = 3,
  Buffer = 5,
  SubpassData = 6,
}

export const enum Known {
  PointSizeBuiltIn = 1,
  WorkgroupSizeBuiltIn = 25,
  EarlyFragmentTests = 9,
  LocalSize = 17,
  LocalSizeId = 38,
}

export type ShaderStageName = 'vertex' | 'fragment' | 'compute';
export const EXECUTION_MODELS = new Map<number, ShaderStageName>([
  [0, 'vertex'],
  [4, 'fragment'],
  [5, 'compute'],
]);

/** The Vulkan format for each SPIR-V image format, from 1. */
export const IMAGE_FORMATS = `r32g32b32a32-sfloat r16g16b16a16-sfloat r32-sfloat r8g8b8a8-unorm
  r8g8b8a8-snorm r32g32-sfloat r16g16-sfloat b10g11r11-ufloat-pack32 r16-sfloat r16g16b16a16-unorm
  a2b10g10r10-unorm-pack32 r16g16-unorm r8g8-unorm r16-unorm r8-unorm r16g16b16a16-snorm
  r16g16-snorm r8g8-snorm r16-snorm r8-snorm r32g32b32a32-sint r16g16b16a16-sint r8g8b8a8-sint
  r32-sint r32g32-sint r16g16-sint r8g8-sint r16-sint r8-sint r32g32b32a32-uint r16g16b16a16-uint
  r8g8b8a8-uint r32-uint a2b10g10r10-uint-pack32 r32g32-uint r16g16-uint r8g8-uint r16-uint r8-uint
  r64-uint r64-sint`.split(/\s+/) as Format[];
