package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.bytedeco.javacpp.Loader;

/** One of the archives that Maven has just made for users to unzip. */
record Archive(Path file) {
    static final String FIJI = "Fiji";
    static final String MICRO_MANAGER = "Micro-Manager";
    static final String SHELL = "Shell";

    private static final Map<String, String> PLATFORMS = Map.of(
            "Windows", "windows-x86_64",
            "macOS-Intel", "macosx-x86_64",
            "macOS-AppleSilicon", "macosx-arm64",
            "Linux", "linux-x86_64",
            "Linux-ARM", "linux-arm64");

    /** This system's three, or every system's after a build with {@code -Pall-systems}. */
    static List<Archive> all() throws IOException {
        return filesIn(Packaged.root().resolve("target/archives")).stream()
                .map(Archive::new)
                .toList();
    }

    static Archive ofThisSystem(String host) throws IOException {
        List<Archive> found = all().stream()
                .filter(archive -> archive.isFor(host))
                .filter(archive -> archive.platform().equals(Loader.Detector.getPlatform()))
                .toList();
        assertThat(found).hasSize(1);
        return found.get(0);
    }

    static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    boolean isFor(String host) {
        return toString().contains("-" + host + "-");
    }

    /** The folder of the manual, the macros and the licences. */
    String manual() {
        return isFor(SHELL) ? "" : "ActiveStim/";
    }

    /** JavaCPP's name for the system that the file's name promises. */
    String platform() {
        return PLATFORMS.get(toString().replaceAll(".*-(?:Fiji|Micro-Manager|Shell)-(.+)\\.zip", "$1"));
    }

    List<String> names() throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            return zip.stream()
                    .filter(entry -> !entry.isDirectory())
                    .map(ZipEntry::getName)
                    .toList();
        }
    }

    byte[] bytesOf(String name) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            assertThat(zip.getEntry(name)).as(name).isNotNull();
            return zip.getInputStream(zip.getEntry(name)).readAllBytes();
        }
    }

    /** The class-file version of each class in one of its jars. Java 8 never looks under META-INF/versions. */
    Map<String, Integer> classVersionsIn(String jar) throws IOException {
        Map<String, Integer> versions = new LinkedHashMap<>();
        try (ZipFile zip = new ZipFile(file.toFile());
                ZipInputStream in = new ZipInputStream(zip.getInputStream(zip.getEntry(jar)))) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                if (entry.getName().endsWith(".class") && !entry.getName().startsWith("META-INF/versions/")) {
                    versions.put(entry.getName(), (int) in.readNBytes(8)[7]);
                }
            }
        }
        return versions;
    }

    Path unzipInto(Path folder, Predicate<String> wanted) throws IOException {
        assertThat(folder.startsWith(Packaged.root())).as("inside the checkout").isFalse();
        try (ZipFile zip = new ZipFile(file.toFile())) {
            for (String name : names().stream().filter(wanted).toList()) {
                Files.createDirectories(folder.resolve(name).getParent());
                try (InputStream in = zip.getInputStream(zip.getEntry(name))) {
                    Files.copy(in, folder.resolve(name));
                }
            }
        }
        return folder;
    }

    @Override
    public String toString() {
        return file.getFileName().toString();
    }
}
