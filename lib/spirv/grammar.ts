/** The few numbers of the SPIR-V specification that reflection needs. */
import type { Format } from '../vulkan/formats.js';

export const enum SpvOp {
  Name = 5,
  Extension = 10,
  ExtInstImport = 11,
  ExtInst = 12,
  EntryPoint = 15,
  ExecutionMode = 16,
  Capability = 17,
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
  ConstantTrue = 41,
  ConstantFalse = 42,
  Constant = 43,
  ConstantComposite = 44,
  ConstantNull = 46,
  SpecConstantTrue = 48,
  SpecConstantFalse = 49,
  SpecConstant = 50,
  SpecConstantComposite = 51,
  SpecConstantOp = 52,
  Function = 54,
  FunctionParameter = 55,
  FunctionEnd = 56,
  FunctionCall = 57,
  Variable = 59,
  ImageTexelPointer = 60,
  Load = 61,
  Store = 62,
  CopyMemory = 63,
  CopyMemorySized = 64,
  AccessChain = 65,
  InBoundsAccessChain = 66,
  PtrAccessChain = 67,
  ArrayLength = 68,
  Decorate = 71,
  MemberDecorate = 72,
  GroupDecorate = 74,
  GroupMemberDecorate = 75,
  VectorShuffle = 79,
  CompositeConstruct = 80,
  CompositeExtract = 81,
  CompositeInsert = 82,
  CopyObject = 83,
  SampledImage = 86,
  ImageSampleImplicitLod = 87,
  ImageSampleDrefImplicitLod = 89,
  ImageSampleDrefExplicitLod = 90,
  ImageSampleProjDrefImplicitLod = 93,
  ImageSampleProjDrefExplicitLod = 94,
  ImageFetch = 95,
  ImageGather = 96,
  ImageDrefGather = 97,
  ImageRead = 98,
  ImageWrite = 99,
  Image = 100,
  ImageQueryFormat = 101,
  ImageQuerySamples = 107,
  UConvert = 113,
  SConvert = 114,
  Bitcast = 124,
  SNegate = 126,
  IAdd = 128,
  ISub = 130,
  IMul = 132,
  UDiv = 134,
  SDiv = 135,
  UMod = 137,
  SRem = 138,
  SMod = 139,
  LogicalEqual = 164,
  LogicalNotEqual = 165,
  LogicalOr = 166,
  LogicalAnd = 167,
  LogicalNot = 168,
  Select = 169,
  IEqual = 170,
  INotEqual = 171,
  UGreaterThan = 172,
  SGreaterThan = 173,
  UGreaterThanEqual = 174,
  SGreaterThanEqual = 175,
  ULessThan = 176,
  SLessThan = 177,
  ULessThanEqual = 178,
  SLessThanEqual = 179,
  ShiftRightLogical = 194,
  ShiftRightArithmetic = 195,
  ShiftLeftLogical = 196,
  BitwiseOr = 197,
  BitwiseXor = 198,
  BitwiseAnd = 199,
  Not = 200,
  BitFieldInsert = 201,
  BitCount = 205,
  ControlBarrier = 224,
  MemoryBarrier = 225,
  AtomicLoad = 227,
  AtomicStore = 228,
  AtomicXor = 242,
  Phi = 245,
  Label = 248,
  Branch = 249,
  BranchConditional = 250,
  Switch = 251,
  ReturnValue = 254,
  ImageSparseSampleImplicitLod = 305,
  ImageSparseSampleDrefImplicitLod = 307,
  ImageSparseSampleDrefExplicitLod = 308,
  ImageSparseSampleProjDrefExplicitLod = 312,
  ImageSparseFetch = 313,
  ImageSparseGather = 314,
  ImageSparseDrefGather = 315,
  ImageSparseRead = 320,
  ExecutionModeId = 331,
  GroupNonUniformElect = 333,
  GroupNonUniformAllEqual = 336,
  GroupNonUniformBroadcast = 337,
  GroupNonUniformQuadBroadcast = 365,
  GroupNonUniformQuadSwap = 366,
  CopyLogical = 400,
  PtrEqual = 401,
  PtrDiff = 403,
  FmaKHR = 4427,
  GroupNonUniformRotateKHR = 4431,
  ExtInstWithForwardRefsKHR = 4433,
  TypeCooperativeMatrixKHR = 4456,
  CooperativeMatrixLoadKHR = 4457,
  CooperativeMatrixStoreKHR = 4458,
  CooperativeMatrixMulAddKHR = 4459,
  ReadClockKHR = 5056,
  CooperativeMatrixReduceNV = 5366,
  CooperativeMatrixLoadTensorNV = 5367,
  CooperativeMatrixStoreTensorNV = 5368,
  CooperativeMatrixPerElementOpNV = 5369,
  RawAccessChainNV = 5398,
  AtomicFMinEXT = 5614,
  AtomicFMaxEXT = 5615,
  AtomicFAddEXT = 6035,
}

export const enum Decoration {
  SpecId = 1,
  Block = 2,
  BufferBlock = 3,
  RowMajor = 4,
  ArrayStride = 6,
  MatrixStride = 7,
  BuiltIn = 11,
  NonWritable = 24,
  NonReadable = 25,
  Location = 30,
  Component = 31,
  Index = 32,
  Binding = 33,
  DescriptorSet = 34,
  Offset = 35,
  InputAttachmentIndex = 43,
  PerVertex = 5285,
}

export const enum Storage {
  UniformConstant = 0,
  Input = 1,
  Uniform = 2,
  Output = 3,
  Workgroup = 4,
  PushConstant = 9,
  Image = 11,
  StorageBuffer = 12,
  PhysicalStorageBuffer = 5349,
}

export const enum Dim {
  D1 = 0,
  D2 = 1,
  D3 = 2,
  Cube = 3,
  Buffer = 5,
  SubpassData = 6,
}

export const enum BuiltIn {
  PointSize = 1,
  ClipDistance = 3,
  CullDistance = 4,
  SampleMask = 20,
  WorkgroupSize = 25,
}

export const enum Mode {
  EarlyFragmentTests = 9,
  LocalSize = 17,
  LocalSizeId = 38,
  SubgroupUniformControlFlow = 4421,
  DenormPreserve = 4459,
  DenormFlushToZero = 4460,
  SignedZeroInfNanPreserve = 4461,
  RoundingModeRTE = 4462,
  RoundingModeRTZ = 4463,
  FPFastMathDefault = 6028,
}

export const enum Capability {
  InputAttachment = 40,
  InterpolationFunction = 52,
  PhysicalStorageBufferAddresses = 5347,
}

export const enum Scope {
  Device = 1,
  Workgroup = 2,
  Subgroup = 3,
  QueueFamily = 5,
}

export function isAtomic(op: SpvOp): boolean {
  return (
    (op >= SpvOp.AtomicLoad && op <= SpvOp.AtomicXor) ||
    op === SpvOp.AtomicFAddEXT ||
    op === SpvOp.AtomicFMinEXT ||
    op === SpvOp.AtomicFMaxEXT
  );
}

export function isGather(op: SpvOp): boolean {
  return (
    op === SpvOp.ImageGather ||
    op === SpvOp.ImageDrefGather ||
    op === SpvOp.ImageSparseGather ||
    op === SpvOp.ImageSparseDrefGather
  );
}

/** Whether it goes through a sampler. */
export function isSampling(op: SpvOp): boolean {
  return (
    (op >= SpvOp.ImageSampleImplicitLod && op <= SpvOp.ImageSampleProjDrefExplicitLod) ||
    (op >= SpvOp.ImageSparseSampleImplicitLod &&
      op <= SpvOp.ImageSparseSampleProjDrefExplicitLod) ||
    isGather(op)
  );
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
