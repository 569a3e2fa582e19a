package io.mipmill.internal.codec.jpeg;

import io.mipmill.core.Pixels;
import io.mipmill.internal.codec.imageio.JdkCodecs;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.plugins.jpeg.JPEGImageWriteParam;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/** Writes test files with the JDK's encoder, which shares no code with the decoders under test. */
public record JpegRecipe(
    int across,
    int down,
    int quality,
    int restartInterval,
    boolean optimized,
    boolean progressive) {
  /** Takes the blocks of luma in a unit. */
  public static JpegRecipe at(int across, int down) {
    return new JpegRecipe(across, down, 92, 0, false, false);
  }

  public JpegRecipe inScans() {
    return new JpegRecipe(across, down, quality, 0, optimized, true);
  }

  public byte[] write(Pixels picture) {
    int type = picture.channels() == 1 ? BufferedImage.TYPE_BYTE_GRAY : BufferedImage.TYPE_INT_RGB;
    BufferedImage image = new BufferedImage(picture.width(), picture.height(), type);
    image.getRaster().setPixels(0, 0, picture.width(), picture.height(), picture.samples());
    JPEGImageWriteParam parameters = new JPEGImageWriteParam(null);
    parameters.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    parameters.setCompressionQuality(quality / 100f);
    parameters.setOptimizeHuffmanTables(optimized);
    parameters.setProgressiveMode(
        progressive ? ImageWriteParam.MODE_DEFAULT : ImageWriteParam.MODE_DISABLED);
    ImageWriter writer = JdkCodecs.writer("jpeg");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var out = new MemoryCacheImageOutputStream(bytes)) {
      IIOMetadata header =
          writer.getDefaultImageMetadata(
              ImageTypeSpecifier.createFromRenderedImage(image), parameters);
      Element tree = (Element) header.getAsTree(header.getNativeMetadataFormatName());
      Element luma = (Element) tree.getElementsByTagName("componentSpec").item(0);
      luma.setAttribute("HsamplingFactor", String.valueOf(across));
      luma.setAttribute("VsamplingFactor", String.valueOf(down));
      if (restartInterval > 0) {
        IIOMetadataNode restarts = new IIOMetadataNode("dri");
        restarts.setAttribute("interval", String.valueOf(restartInterval));
        Node markers = tree.getElementsByTagName("markerSequence").item(0);
        markers.insertBefore(restarts, markers.getFirstChild());
      }
      header.setFromTree(header.getNativeMetadataFormatName(), tree);
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, header), parameters);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
