#include "device.h"

namespace ve {
namespace {

VkAttachmentDescription readAttachment(Arg from) {
  return {0,
          from["format"].as<VkFormat>(),
          from["samples"].as<VkSampleCountFlagBits>(),
          from["loadOp"].as<VkAttachmentLoadOp>(),
          from["storeOp"].as<VkAttachmentStoreOp>(),
          from["stencilLoadOp"].as<VkAttachmentLoadOp>(),
          from["stencilStoreOp"].as<VkAttachmentStoreOp>(),
          from["initialLayout"].as<VkImageLayout>(),
          from["finalLayout"].as<VkImageLayout>()};
}

VkAttachmentReference readReference(Arg from) {
  return {from["attachment"].u32(), from["layout"].as<VkImageLayout>()};
}

VkSubpassDependency readDependency(Arg from) {
  return {from["srcSubpass"].u32(),     from["dstSubpass"].u32(),    from["srcStageMask"].u32(),
          from["dstStageMask"].u32(),   from["srcAccessMask"].u32(), from["dstAccessMask"].u32(),
          from["dependencyFlags"].u32()};
}

struct Subpass {
  explicit Subpass(Arg from)
      : inputs(from["inputAttachments"].map(readReference)),
        colors(from["colorAttachments"].map(readReference)),
        resolves(from["resolveAttachments"].map(readReference)),
        depthStencil(readReference(from["depthStencilAttachment"])),
        preserved(from["preserveAttachments"].numbers<uint32_t>()) {
    require(resolves.empty() || resolves.size() == colors.size(), "expected a resolve per colour");
  }

  [[nodiscard]] VkSubpassDescription description() const {
    return {0,
            VK_PIPELINE_BIND_POINT_GRAPHICS,
            countOf(inputs),
            inputs.data(),
            countOf(colors),
            colors.data(),
            resolves.empty() ? nullptr : resolves.data(),
            depthStencil.attachment == VK_ATTACHMENT_UNUSED ? nullptr : &depthStencil,
            countOf(preserved),
            preserved.data()};
  }

  std::vector<VkAttachmentReference> inputs;
  std::vector<VkAttachmentReference> colors;
  std::vector<VkAttachmentReference> resolves;
  VkAttachmentReference depthStencil;
  std::vector<uint32_t> preserved;
};

Id createRenderPass(Device& device, const Call& call) {
  const auto attachments = call[0]["attachments"].map(readAttachment);
  const auto dependencies = call[0]["dependencies"].map(readDependency);
  const auto subpasses = call[0]["subpasses"].map([](Arg each) { return Subpass(each); });
  std::vector<VkSubpassDescription> descriptions;
  descriptions.reserve(subpasses.size());
  for (const Subpass& subpass : subpasses) descriptions.push_back(subpass.description());
  auto info = structure<VkRenderPassCreateInfo>(VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO);
  info.attachmentCount = countOf(attachments);
  info.pAttachments = attachments.data();
  info.subpassCount = countOf(descriptions);
  info.pSubpasses = descriptions.data();
  info.dependencyCount = countOf(dependencies);
  info.pDependencies = dependencies.data();
  return device.adopt(VK_OBJECT_TYPE_RENDER_PASS,
                      device.make(device.vk.CreateRenderPass, info, "vkCreateRenderPass"));
}

Id createFramebuffer(Device& device, const Call& call) {
  const Arg from = call[0];
  const auto views = from["attachments"].map(
      [&](Arg each) { return device.get<VkImageView>(each.i32(), VK_OBJECT_TYPE_IMAGE_VIEW); });
  auto info = structure<VkFramebufferCreateInfo>(VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO);
  info.renderPass = device.get<VkRenderPass>(from["renderPass"].i32(), VK_OBJECT_TYPE_RENDER_PASS);
  info.attachmentCount = countOf(views);
  info.pAttachments = views.data();
  info.width = from["width"].u32();
  info.height = from["height"].u32();
  info.layers = from["layers"].u32();
  return device.adopt(VK_OBJECT_TYPE_FRAMEBUFFER,
                      device.make(device.vk.CreateFramebuffer, info, "vkCreateFramebuffer"));
}

}  // namespace

void addRenderPassMethods(const DeviceMethods& methods) {
  methods.add("createRenderPass", createRenderPass);
  methods.add("createFramebuffer", createFramebuffer);
}

}  // namespace ve
