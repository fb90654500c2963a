package org.activestim.mm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.activestim.mm.devices.Core;
import org.junit.jupiter.api.Test;
import org.micromanager.MenuPlugin;

/** Our declarations against a real install: {@code mvn verify -Dmicromanager=FOLDER}. */
class StudioDeclarationsTest {
    private static final JavaClasses OURS = new ClassFileImporter()
            .importUrl(Core.class.getProtectionDomain().getCodeSource().getLocation());

    @Test
    void declareOnlyInterfacesWithoutConstants() {
        assertThat(declarations()).hasSizeGreaterThan(15).allSatisfy(type -> {
            assertThat(type).isInterface();
            assertThat(type.getDeclaredFields()).isEmpty();
        });
    }

    @Test
    void everyDeclaredMethodIsInTheInstall() throws Exception {
        try (URLClassLoader install = install()) {
            for (Class<?> declared : declarations()) {
                Class<?> real = Class.forName(declared.getName(), false, install);
                assertThat(real).isInterface();
                assertThat(signatures(real.getMethods()))
                        .as(declared.getName())
                        .containsAll(signatures(declared.getMethods()));
                for (Class<?> parent : declared.getInterfaces()) {
                    assertThat(Class.forName(parent.getName(), false, install)).isAssignableFrom(real);
                }
            }
        }
    }

    @Test
    void theInterfaceThatWeImplementIsDeclaredInFull() throws Exception {
        try (URLClassLoader install = install()) {
            Method[] required = Arrays.stream(
                            install.loadClass(MenuPlugin.class.getName()).getMethods())
                    .filter(method -> Modifier.isAbstract(method.getModifiers()))
                    .toArray(Method[]::new);
            assertThat(signatures(MenuPlugin.class.getMethods())).containsAll(signatures(required));
        }
    }

    @Test
    void everyCallOnTheCoreIsInTheInstall() throws Exception {
        try (URLClassLoader install = install()) {
            List<Method> called = OURS.stream()
                    .flatMap(type -> type.getMethodCallsFromSelf().stream())
                    .filter(call -> call.getTargetOwner().getPackageName().startsWith("mmcorej"))
                    .map(call -> call.getTarget().resolveMember().orElseThrow().reflect())
                    .toList();
            assertThat(called).hasSizeGreaterThan(20);
            for (Method method : called) {
                Class<?> real = Class.forName(method.getDeclaringClass().getName(), false, install);
                assertThat(signatures(real.getMethods())).containsAll(signatures(method));
            }
        }
    }

    private static List<Class<?>> declarations() {
        return OURS.stream()
                .filter(type -> type.getName().startsWith("org.micromanager.")
                        && !type.getName().endsWith("package-info"))
                .<Class<?>>map(JavaClass::reflect)
                .toList();
    }

    private static List<String> signatures(Method... methods) {
        return Arrays.stream(methods)
                .map(method -> method.getReturnType().getName() + " " + method.getName()
                        + Arrays.toString(method.getParameterTypes()))
                .toList();
    }

    private static URLClassLoader install() throws IOException {
        String folder = System.getProperty("micromanager", "");
        assumeTrue(!folder.isEmpty(), "Name a Micro-Manager install with -Dmicromanager=FOLDER");
        List<URL> jars =
                new ArrayList<>(List.of(Path.of(folder, "ij.jar").toUri().toURL()));
        try (Stream<Path> files = Files.list(Path.of(folder, "plugins", "Micro-Manager"))) {
            for (Path jar : files.toList()) {
                jars.add(jar.toUri().toURL());
            }
        }
        return new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }
}
