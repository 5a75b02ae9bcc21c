package org.lockstep.study.report;

import com.github.weisj.jsvg.SVGDocument;
import com.github.weisj.jsvg.parser.LoaderContext;
import com.github.weisj.jsvg.parser.SVGLoader;
import com.github.weisj.jsvg.parser.resources.ResourcePolicy;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.jspecify.annotations.Nullable;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;

/**
 * One of a report's figures, made ready for a journal: at some width, with or without its title, as
 * SVG, PDF or PNG.
 */
public final class FigureFile {
  private static final Pattern OPENING =
      Pattern.compile(
          "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"(\\d{1,7})\" height=\"(\\d{1,7})\" viewBox=\"[^\"]*\"");
  private static final Pattern TITLE =
      Pattern.compile("<text x=\"12\" y=\"22\" font-size=\"15\"[^>]*>[^<]*</text>\n");
  private static final Pattern LENGTH = Pattern.compile("(\\d+\\.?\\d*) *(mm|cm|in|px|)");

  /** The height that the title takes. */
  private static final int TITLE_HEIGHT = 28;

  private static final double PIXELS_PER_INCH = 96;
  private static final double POINTS_PER_INCH = 72;
  private static final double MOST_PIXELS = 2e8;

  private final String body;
  private final int top;
  private final double width;
  private final double height;

  /** The printed width, in inches. */
  private final double inches;

  /**
   * {@code printedWidth} is as in {@code 85mm}, or null for the figure's own. A bare number counts
   * millimetres.
   */
  public FigureFile(Source svg, boolean keepsTitle, @Nullable String printedWidth) {
    Matcher opening = OPENING.matcher(svg.text());
    if (!opening.lookingAt()) {
      throw Problem.input(
          svg + " is not one of the SVG figures that Lockstep writes beside a report");
    }
    String rest = svg.text().substring(opening.end());
    body = keepsTitle ? rest : TITLE.matcher(rest).replaceFirst("");
    top = keepsTitle ? 0 : TITLE_HEIGHT;
    width = Double.parseDouble(opening.group(1));
    height = Double.parseDouble(opening.group(2)) - top;
    inches = printedWidth == null ? width / PIXELS_PER_INCH : inches(printedWidth);
  }

  private static double inches(String text) {
    Matcher length = LENGTH.matcher(text.strip());
    double inches =
        !length.matches()
            ? 0
            : Double.parseDouble(length.group(1))
                / switch (length.group(2)) {
                  case "in" -> 1;
                  case "cm" -> 2.54;
                  case "px" -> PIXELS_PER_INCH;
                  default -> 25.4;
                };
    if (inches < 0.2 || inches > 200) {
      throw Problem.input(
          "--width takes a length from 5mm to 200in, in mm, cm, in or px, but is '" + text + "'");
    }
    return inches;
  }

  private String svg(String unit, double shownWidth) {
    return String.format(
            Locale.ROOT,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"%.2f%s\" height=\"%.2f%2$s\" viewBox=\"0 %d %.0f %.0f\"",
            shownWidth,
            unit,
            shownWidth * height / width,
            top,
            width,
            height)
        + body.replaceFirst("<rect width", "<rect y=\"" + top + "\" width");
  }

  /** The file's ending chooses the format. {@code dpi} is for PNG. */
  public void save(Path file, int dpi) {
    System.setProperty("java.awt.headless", "true");
    try {
      switch (new Source(file.toString(), "").extension()) {
        case "svg" -> TextFiles.write(file, svg("mm", 25.4 * inches));
        case "png" -> savePng(file, dpi);
        case "pdf" -> savePdf(file);
        default -> throw Problem.input("a figure's file must end in .svg, .pdf or .png");
      }
    } catch (IOException e) {
      throw TextFiles.cannotWrite(file, e);
    } catch (LinkageError | InternalError noFonts) {
      throw Problem.run(
          "PDF and PNG need a Java that can draw text, and a font. On Debian, install default-jre and fonts-liberation");
    }
  }

  private void paint(Graphics2D graphics, double shownWidth) {
    SVGDocument document =
        new SVGLoader()
            .load(
                new ByteArrayInputStream(svg("", shownWidth).getBytes(StandardCharsets.UTF_8)),
                null,
                LoaderContext.builder().externalResourcePolicy(ResourcePolicy.DENY_ALL).build());
    if (document == null) {
      throw Problem.input("this SVG figure is damaged");
    }
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    document.render(null, graphics);
    graphics.dispose();
  }

  private void savePng(Path file, int dpi) throws IOException {
    double pixels = Math.max(1, Math.rint(inches * dpi));
    if (pixels * pixels * height / width > MOST_PIXELS) {
      throw Problem.input("the picture would be too large; lower --width or --dpi");
    }
    BufferedImage image =
        new BufferedImage(
            (int) pixels, (int) Math.max(1, pixels * height / width), BufferedImage.TYPE_INT_RGB);
    paint(image.createGraphics(), pixels);
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
    IIOMetadataNode density = new IIOMetadataNode("pHYs");
    density.setAttribute("unitSpecifier", "meter");
    List.of("pixelsPerUnitXAxis", "pixelsPerUnitYAxis")
        .forEach(axis -> density.setAttribute(axis, String.valueOf(Math.round(dpi / 0.0254))));
    IIOMetadataNode root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
    root.appendChild(density);
    metadata.mergeTree(metadata.getNativeMetadataFormatName(), root);
    try (OutputStream bytes = Files.newOutputStream(file);
        ImageOutputStream out = ImageIO.createImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(new IIOImage(image, null, metadata));
    } finally {
      writer.dispose();
    }
  }

  /** Letters become outlines, so the file needs no font. */
  private void savePdf(Path file) throws IOException {
    PDRectangle box =
        new PDRectangle(
            (float) (inches * POINTS_PER_INCH),
            (float) (inches * POINTS_PER_INCH * height / width));
    try (PDDocument document = new PDDocument()) {
      PdfBoxGraphics2D graphics = new PdfBoxGraphics2D(document, box);
      paint(graphics, box.getWidth());
      PDPage page = new PDPage(box);
      document.addPage(page);
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.drawForm(graphics.getXFormObject());
      }
      document.save(file.toFile());
    }
  }
}
