package org.lockstep.support;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** An element of an XML file, with its position. Names have no prefix. No entity is ever read. */
public final class Xml {
  private static final Pattern OPENING = Pattern.compile("\\s*+(?=<[?!\\p{L}])");
  private static final Pattern TAG =
      Pattern.compile("(?s)<!--.*?-->|<(?:[\\w.-]++:)?(\\w[\\w.-]*+)(?:\\s[^<>]*+)?/?>");
  private static final Pattern DEFINITIONS = Pattern.compile("<!DOCTYPE[^>\\[]*+\\[");

  private final Position position;
  private final String name;
  private final Map<String, String> attributes = new HashMap<>();
  private final List<Xml> children = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();

  private Xml(Position position, XMLStreamReader tag) {
    this.position = position;
    this.name = unprefixed(tag.getLocalName());
    for (int i = 0; i < tag.getAttributeCount(); i++) {
      attributes.put(unprefixed(tag.getAttributeLocalName(i)), tag.getAttributeValue(i));
    }
  }

  private static String unprefixed(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  /** The name of the outermost element, if the file looks like XML. */
  public static Optional<String> rootName(Source source) {
    return OPENING.matcher(source.text()).lookingAt()
        ? TAG.matcher(source.text())
            .results()
            .flatMap(tag -> Stream.ofNullable(tag.group(1)))
            .findFirst()
        : Optional.empty();
  }

  /** Reads a file that has a {@link #rootName}. */
  public static Xml read(Source source) {
    String text = source.text();
    Matcher definitions = DEFINITIONS.matcher(text);
    if (definitions.find()) {
      throw Problem.input(
          source.at(definitions.start()),
          "entities that an XML file defines are not read; write them out, and remove the DOCTYPE");
    }
    int start = text.indexOf('<'); // XML allows no blank line before its declaration.
    int[] lines = IntStream.iterate(start, at -> at >= 0, at -> nextLine(text, at)).toArray();
    Xml root = null;
    Deque<Xml> open = new ArrayDeque<>();
    try {
      XMLStreamReader in = factory().createXMLStreamReader(new StringReader(text.substring(start)));
      while (in.hasNext()) {
        int event = in.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          int tag = text.lastIndexOf('<', offset(lines, in.getLocation()) - 1);
          Xml element = new Xml(source.at(tag), in);
          if (root == null) {
            root = element;
          } else {
            open.getFirst().children.add(element);
          }
          open.push(element);
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          open.pop();
        } else if (event == XMLStreamConstants.ENTITY_REFERENCE) {
          throw new XMLStreamException("an entity", in.getLocation());
        } else if (in.isCharacters() && !open.isEmpty()) {
          open.getFirst().text.append(in.getText());
        }
      }
    } catch (XMLStreamException e) {
      throw Problem.input(
          source.at(e.getLocation() == null ? start : offset(lines, e.getLocation())),
          "this XML is broken or cut short"
              + (open.isEmpty() ? "" : " inside <" + open.getFirst().name + ">")
              + "; check its tags and quotes, and write & as &amp;");
    }
    return Objects.requireNonNull(root);
  }

  private static int nextLine(String text, int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? -1 : end + 1;
  }

  private static int offset(int[] lines, Location at) {
    return lines[Math.max(0, Math.min(at.getLineNumber(), lines.length) - 1)]
        + at.getColumnNumber()
        - 1;
  }

  private static XMLInputFactory factory() {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    factory.setProperty(XMLInputFactory.IS_COALESCING, true);
    // Newer Javas stop at a depth of 100, which many trees pass, and after 100,000 escapes such as
    // &amp;.
    for (String limit :
        List.of(
            "maxElementDepth",
            "totalEntitySizeLimit",
            "maxGeneralEntitySizeLimit",
            "entityExpansionLimit",
            "entityReplacementLimit")) {
      factory.setProperty("http://www.oracle.com/xml/jaxp/properties/" + limit, "0");
    }
    return factory;
  }

  public Position position() {
    return position;
  }

  public String text() {
    return text.toString().strip();
  }

  public Optional<String> attribute(String key) {
    return Optional.ofNullable(attributes.get(key));
  }

  public Stream<Xml> children(String childName) {
    return children.stream().filter(child -> child.name.equals(childName));
  }

  /** The text of the first child of this name. */
  public Optional<String> childText(String childName) {
    return children(childName).findFirst().map(Xml::text);
  }
}
