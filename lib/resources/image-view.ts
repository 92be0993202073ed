import { nested, readLabel, Shape, WHOLE } from '../base/args.js';
import { refuse, refuseCall } from '../base/errors.js';
import { type Mask, Names } from '../base/names.js';
import { contextOf } from '../driver/context.js';
import {
  ImageCreateFlags,
  ImageTypes,
  ImageUsages,
  ImageViewTypes as ViewType,
} from '../generated/enums.js';
import { DeviceObject, readObject, resourceOf } from '../objects/device-object.js';
import { IMAGE, type ImageResource } from '../objects/kinds.js';
import { Kind, type Owner, type Resource } from '../objects/resource.js';
import {
  checkRangeFits,
  mipExtent,
  readSubresourceRange,
  resolved,
  type SubresourceRange,
  type Subresources,
  withAllSlices,
} from '../objects/subresources.js';
import { type Extent3D, requireFeature } from '../vulkan/capabilities.js';
import { imageAspects, type ImageUsage, imageUsages } from '../vulkan/enums.js';
import type { Format } from '../vulkan/formats.js';
import type { Image } from './image.js';
import { type ComponentMapping, readViewFormat, type ViewFormat } from './view-format.js';

/** For `Image.createView`. */
export interface ImageViewOptions {
  /** Left out: the image's own type, as an array if the range has several layers. */
  viewType?: keyof typeof ViewType;
  /** Left out: the whole image. */
  subresourceRange?: SubresourceRange;
  /** Left out: the image's. Another of the same class needs an image with `'mutable-format'`. */
  format?: Format;
  /** Left out: those of the image's usages that the format supports. */
  usage?: Mask<ImageUsage>;
  /** A swizzle, for a view that is only sampled. */
  components?: ComponentMapping;
  /** Names it in errors. */
  label?: string;
}

export interface ViewData extends ViewFormat {
  readonly image: ImageResource;
  readonly viewType: number;
  readonly layerCount: number;
  /** What it touches, in the image's tracked layers. */
  readonly range: Subresources;
}

export type ViewResource = Resource<ViewData>;
export const IMAGE_VIEW = new Kind<ViewData>(
  'image view',
  'VUID-vkDestroyImageView-imageView-01026',
);

const VIEW_OPTIONS = new Shape(
  'viewType',
  'subresourceRange',
  'format',
  'usage',
  'components',
  'label',
);
export const viewTypes = new Names('a view type', ViewType);
const TRANSFERS = ImageUsages['transfer-src'] | ImageUsages['transfer-dst'];

/** By image type. */
const COMPATIBLE_TYPES: number[][] = [
  [ViewType['1d'], ViewType['1d-array']],
  [ViewType['2d'], ViewType['2d-array'], ViewType.cube, ViewType['cube-array']],
  [ViewType['3d'], ViewType['2d'], ViewType['2d-array']],
];

function checkViewType(
  image: ImageResource,
  viewType: number,
  range: Subresources,
  isRemaining: boolean,
): void {
  const { imageType, flags } = image.data;
  const fail = (code: string, reason: string): never =>
    refuse(code, 'viewType', `is ${viewTypes.show(viewType)}, ${reason}.`);
  const layers = `but the range has ${range.layerCount} layers`;
  if (!COMPATIBLE_TYPES[imageType].includes(viewType)) {
    fail(
      'VUID-VkImageViewCreateInfo-subResourceRange-01021',
      `which does not suit the type of ${image.name}`,
    );
  }
  if (viewType === ViewType.cube || viewType === ViewType['cube-array']) {
    if (!(flags & ImageCreateFlags['cube-compatible'])) {
      fail(
        'VUID-VkImageViewCreateInfo-image-01003',
        "which needs an image with flags: 'cube-compatible'",
      );
    }
    if (viewType === ViewType.cube && range.layerCount !== 6) {
      fail(
        isRemaining
          ? 'VUID-VkImageViewCreateInfo-viewType-02962'
          : 'VUID-VkImageViewCreateInfo-viewType-02960',
        `${layers}. Give it 6`,
      );
    }
    if (range.layerCount % 6 !== 0) {
      fail(
        isRemaining
          ? 'VUID-VkImageViewCreateInfo-viewType-02963'
          : 'VUID-VkImageViewCreateInfo-viewType-02961',
        `${layers}. Give it a multiple of 6`,
      );
    }
    if (viewType !== ViewType.cube) {
      requireFeature(
        image.owner.capabilities,
        'imageCubeArray',
        'VUID-VkImageViewCreateInfo-viewType-01004',
        'viewType',
      );
    }
  } else if (viewType <= ViewType['3d'] && range.layerCount !== 1) {
    fail(
      isRemaining
        ? 'VUID-VkImageViewCreateInfo-imageViewType-04974'
        : 'VUID-VkImageViewCreateInfo-imageViewType-04973',
      `${layers}. Use an array type`,
    );
  }
  if (imageType === ImageTypes['3d'] && viewType !== ViewType['3d']) {
    if (!(flags & ImageCreateFlags['2d-array-compatible'])) {
      fail(
        'VUID-VkImageViewCreateInfo-image-06723',
        "which needs an image with flags: '2d-array-compatible'",
      );
    }
    if (range.levelCount !== 1)
      fail('VUID-VkImageViewCreateInfo-image-04970', 'which takes one mip level of a 3D image');
  }
}

function newView(image: ImageResource, options: unknown): ViewResource {
  const fields = VIEW_OPTIONS.readOptional(options);
  const { viewType: typeValue, subresourceRange, label: labelValue } = fields;
  const { data } = image;
  const label = readLabel(labelValue);
  const givenType = typeValue === undefined ? undefined : viewTypes.read(typeValue, 'viewType');
  const takesSlices =
    data.imageType === ImageTypes['3d'] && (givenType ?? ViewType['3d']) !== ViewType['3d'];
  const given = nested('subresourceRange', () => readSubresourceRange(subresourceRange, data));
  const layers = takesSlices ? mipExtent(data, given.baseMipLevel).depth : data.arrayLayers;
  nested('subresourceRange', () => {
    if (given.aspectMask & ~data.format.aspects) {
      refuse(
        'VUID-VkImageViewCreateInfo-subresourceRange-09594',
        'aspectMask',
        `must be within ${imageAspects.showMask(data.format.aspects)}.`,
      );
    }
    checkRangeFits(image, given, layers, [
      'VUID-VkImageViewCreateInfo-subresourceRange-01478',
      'VUID-VkImageViewCreateInfo-subresourceRange-01718',
      takesSlices
        ? 'VUID-VkImageViewCreateInfo-image-02724'
        : 'VUID-VkImageViewCreateInfo-image-06724',
      takesSlices
        ? 'VUID-VkImageViewCreateInfo-subresourceRange-02725'
        : 'VUID-VkImageViewCreateInfo-subresourceRange-06725',
    ]);
  });
  const range = resolved(data, given, layers);
  const viewType = givenType ?? COMPATIBLE_TYPES[data.imageType][range.layerCount > 1 ? 1 : 0];
  checkViewType(image, viewType, range, given.layerCount === WHOLE);
  const { format, formatFeatures, usage, components } = readViewFormat(image, fields);
  if ((data.usage & ~TRANSFERS) === 0) {
    refuseCall(
      'VUID-VkImageViewCreateInfo-image-04441',
      `${image.name} is only for transfers, which take no view. Add a usage such as 'sampled'.`,
    );
  }
  const context = contextOf(image);
  const id = context.native.createImageView({
    image: image.id,
    viewType,
    format: format.value,
    reading: { usage: usage === data.usage ? 0 : usage, components: [...components] },
    ...range,
  });
  const tracked = takesSlices && data.isSliced ? range : withAllSlices(data, range);
  return context.adopt(IMAGE_VIEW, id, label, {
    image,
    viewType,
    layerCount: range.layerCount,
    range: tracked,
    format,
    formatFeatures,
    usage,
    components,
  });
}

export function createImageView(of: Image, image: ImageResource, options: unknown): ImageView {
  return new ImageView(newView(image, options), of);
}

/** Reads an image view whose image is alive too. */
export function readView(value: unknown, owner: Owner, path: string, code: string): ViewResource {
  if (resourceOf(value)?.is(IMAGE))
    refuse(code, path, 'is an image. Pass a view of it: image.createView().');
  const view = readObject(value, IMAGE_VIEW, owner, path, code);
  if (view.data.image.destroyed)
    refuse(code, path, `is a view of ${view.data.image.name}, which was destroyed.`);
  return view;
}

/** Part of an image, as a shader or a pass sees it. */
export class ImageView extends DeviceObject {
  readonly #view: ViewResource;
  readonly #image: Image;

  static {
    IMAGE_VIEW.insideOf = (view: ImageView) => view.#view;
  }

  /** @internal */
  constructor(view: ViewResource, image: Image) {
    super(view);
    this.#view = view;
    this.#image = image;
  }

  /** The image that it shows. */
  get image(): Image {
    return this.#image;
  }

  /** The format that it shows the texels in. */
  get format(): Format {
    return this.#view.data.format.name;
  }

  /** What it can be used for. */
  get usage(): ImageUsage[] {
    return imageUsages.namesOf(this.#view.data.usage);
  }

  /** The size of its first mip level. */
  get extent(): Extent3D {
    const { image, range } = this.#view.data;
    return mipExtent(image.data, range.baseMipLevel);
  }

  /** The part of the image that it shows, as a barrier on that part takes it. */
  get subresourceRange(): Required<SubresourceRange> {
    const { range } = this.#view.data;
    return { ...range, aspectMask: imageAspects.namesOf(range.aspectMask) };
  }

  /** How shaders see it. */
  get viewType(): keyof typeof ViewType {
    return viewTypes.nameOf(this.#view.data.viewType);
  }
}
