package org.activestim.formats.bruker;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.activestim.formats.FileErrors;
import org.activestim.formats.Limits;
import org.activestim.formats.text.TextFile;
import org.activestim.recording.RoiNumbers;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;
import org.xml.sax.helpers.LocatorImpl;

/** An element of a PrairieView file, with its attributes in their own order. These files hold no text. */
final class XmlElement {
    private static final int DEEPEST = 32;
    private static final double GREATEST_NUMBER = 1e12;
    private static final int HEAP_BYTES_PER_ITEM = 200;
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");

    final Path file;
    final String name;
    final List<XmlElement> children = new ArrayList<>();
    private final Map<String, String> attributes = new LinkedHashMap<>();
    private final int line;

    XmlElement(Path file, String name, int line) {
        this.file = file;
        this.name = name;
        this.line = line;
    }

    static boolean looksLikeXml(String text) {
        return text.trim().startsWith("<");
    }

    /** The root element. A document type is refused, since its entities could fetch files or expand without end. */
    static XmlElement parse(Path file, String whole) {
        // A recording's XML lists every frame after its settings, and only those are of use.
        int frames = whole.indexOf("<Sequence ");
        String text =
                (frames > 0 && whole.contains("<PVScan ") ? whole.substring(0, frames) + "</PVScan>" : whole).trim();
        if (text.contains("<!DOCTYPE")) {
            throw BadInputException.in(
                    file, "declares a DOCTYPE, which PrairieView never writes and is not safe to read. Remove it.");
        }
        long items =
                text.chars().filter(letter -> letter == '<' || letter == '=').count();
        Heap.require("Reading " + file, (double) HEAP_BYTES_PER_ITEM * items + 6.0 * text.length());
        TreeBuilder builder = new TreeBuilder(file);
        scan(file, new InputSource(new StringReader(text)), builder);
        return builder.open.getFirst().children.get(0);
    }

    /** Passes each tag to {@code handler}, and keeps none. */
    static void scan(Path file, InputSource source, DefaultHandler handler) {
        try {
            SAXParserFactory factory = SAXParserFactory.newInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.newSAXParser().parse(source, handler);
        } catch (SAXException | IOException e) {
            String place = e instanceof SAXParseException ? " at line " + ((SAXParseException) e).getLineNumber() : "";
            throw FileErrors.damaged(file, "its XML breaks off" + place);
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("This Java has no safe XML parser", e);
        }
    }

    static XmlElement of(Path file, String name, int line, Attributes attributes) {
        XmlElement element = new XmlElement(file, name, line);
        for (int at = 0; at < attributes.getLength(); at++) {
            element.set(attributes.getQName(at), attributes.getValue(at));
        }
        return element;
    }

    List<String> attributeNames() {
        return new ArrayList<>(attributes.keySet());
    }

    List<XmlElement> children(String wanted) {
        return children.stream().filter(child -> child.name.equals(wanted)).collect(Collectors.toList());
    }

    boolean has(String attribute) {
        return !text(attribute).isEmpty();
    }

    /** Empty when absent. */
    String text(String attribute) {
        return attributes.getOrDefault(attribute, "").trim();
    }

    double number(String attribute) {
        String text = text(attribute);
        double value = NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
        if (!(Math.abs(value) <= GREATEST_NUMBER)) {
            throw refusal(attribute, "must be a number of a sensible size");
        }
        return value;
    }

    /** A number that cannot be negative, such as a delay or a count. */
    double amount(String attribute, double otherwise) {
        if (has(attribute) && number(attribute) < 0) {
            throw refusal(attribute, "cannot be negative");
        }
        return has(attribute) ? number(attribute) : otherwise;
    }

    /** A list such as "0.3,1,0.8", of numbers that cannot be negative. */
    double[] amounts(String attribute) {
        return Arrays.stream(text(attribute).split("[\\s,;]++", 0))
                .mapToDouble(item -> {
                    double value = NUMBER.matcher(item).matches() ? Double.parseDouble(item) : Double.NaN;
                    if (!(value >= 0 && value <= GREATEST_NUMBER)) {
                        throw refusal(attribute, "must be a list of numbers, none negative");
                    }
                    return value;
                })
                .toArray();
    }

    /** A list such as "1-9, 12". */
    int[] indices(String attribute) {
        IntStream.Builder indices = IntStream.builder();
        long count = 0;
        for (String item : text(attribute).replaceAll("\\s*+-\\s*+", "-").split("[\\s,;]++", -1)) {
            if (!item.isEmpty()) {
                int[] ends =
                        RoiNumbers.ends(item).orElseThrow(() -> refusal(attribute, "must be a list such as 1-9, 12"));
                Arrays.sort(ends);
                count += ends[1] - ends[0] + 1L;
                Limits.ROIS.check(file, count);
                IntStream.rangeClosed(ends[0], ends[1]).forEach(indices);
            }
        }
        return indices.build().toArray();
    }

    /** The same attributes, without the children. */
    XmlElement copyAs(String newName) {
        XmlElement copy = new XmlElement(file, newName, line);
        copy.attributes.putAll(attributes);
        return copy;
    }

    XmlElement set(String attribute, Object value) {
        attributes.put(attribute, value.toString());
        return this;
    }

    XmlElement without(String... unwanted) {
        attributes.keySet().removeAll(Arrays.asList(unwanted));
        return this;
    }

    BadInputException refusal(String attribute, String problem) {
        return BadInputException.in(
                file,
                (line > 0 ? "line " + line + ": " : "") + attribute + "=" + FileErrors.quote(text(attribute)) + " in "
                        + name + " " + problem + ". Correct it, or save the file again from PrairieView.");
    }

    /** As PrairieView writes: UTF-8 with a byte-order mark, and Windows line ends. */
    void save(Path target) {
        StringWriter text = new StringWriter();
        try {
            XMLStreamWriter writer = XMLOutputFactory.newInstance().createXMLStreamWriter(text);
            write(writer, "\n");
            writer.writeEndDocument();
            writer.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException("XML could not be written to memory", e);
        }
        String body = text.toString().replace("\n", "\r\n");
        TextFile.write(target, "\ufeff<?xml version=\"1.0\" encoding=\"utf-8\"?>\r\n" + body + "\r\n");
    }

    private void write(XMLStreamWriter writer, String indent) throws XMLStreamException {
        if (children.isEmpty()) {
            writer.writeEmptyElement(name);
        } else {
            writer.writeStartElement(name);
        }
        for (Map.Entry<String, String> attribute : attributes.entrySet()) {
            writer.writeAttribute(attribute.getKey(), attribute.getValue());
        }
        for (XmlElement child : children) {
            writer.writeCharacters(indent + "  ");
            child.write(writer, indent + "  ");
        }
        if (!children.isEmpty()) {
            writer.writeCharacters(indent);
            writer.writeEndElement();
        }
    }

    private static final class TreeBuilder extends DefaultHandler {
        private final Path file;
        private final Deque<XmlElement> open = new ArrayDeque<>();
        private Locator locator = new LocatorImpl();

        TreeBuilder(Path file) {
            this.file = file;
            open.push(new XmlElement(file, "", 0));
        }

        @Override
        public void setDocumentLocator(Locator given) {
            locator = given;
        }

        @Override
        public void startElement(String uri, String localName, String name, Attributes attributes) {
            if (open.size() > DEEPEST) {
                throw FileErrors.damaged(file, "its XML is nested too deeply");
            }
            XmlElement element = of(file, name, locator.getLineNumber(), attributes);
            open.getFirst().children.add(element);
            open.push(element);
        }

        @Override
        public void endElement(String uri, String localName, String name) {
            open.pop();
        }
    }
}
