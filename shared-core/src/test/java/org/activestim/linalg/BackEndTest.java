package org.activestim.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackEndTest {
    private static String after(Error failure) {
        BackEnd chosen = BackEnd.choose("", "Linux", () -> {
            throw failure;
        });
        assertThat(chosen.kernels).isInstanceOf(EjmlKernels.class);
        return chosen.description;
    }

    @Test
    void theFallbackSaysWhy() {
        assertThat(after(new NoClassDefFoundError("org/bytedeco/javacpp/Pointer")))
                .startsWith("EJML")
                .contains("jar is missing", "org/bytedeco/javacpp/Pointer");
        assertThat(after(new NoSuchMethodError("Loader.load"))).contains("another plugin");
        assertThat(after(new ExceptionInInitializerError(new UnsatisfiedLinkError("version GLIBC_2.34 not found"))))
                .contains("older", "GLIBC_2.34");
        assertThat(after(
                        new UnsatisfiedLinkError("dlopen(/Users/ann/.javacpp/libopenblas.dylib, 1): Symbol not found")))
                .contains("older", "dlopen(libopenblas.dylib")
                .doesNotContain("ann");
        assertThat(Stream.of("10.15.7", "14.2", "15.0", "26.1", "10.16")
                        .filter(version -> BackEnd.isOldMac("Mac OS X", version)))
                .containsExactly("10.15.7", "14.2");
        assertThat(after(new UnsatisfiedLinkError("no jniopenblas in java.library.path")))
                .contains("for this system");
        assertThat(BackEnd.choose("ejml", "Linux", EjmlKernels::new).description)
                .contains("activestim.kernels");
    }

    @Test
    void onlyWindowsTakesTurns() {
        Kernels library = new EjmlKernels();
        assertThat(BackEnd.choose("", "Linux", () -> library).kernels).isSameAs(library);
        assertThat(BackEnd.choose("", "Mac OS X", () -> library).kernels).isSameAs(library);
        assertThat(BackEnd.choose("", "Windows 11", () -> library).kernels).isInstanceOf(OneCallAtATime.class);
    }

    /** By reflection, so that an operation added later is covered too. */
    @Test
    void noTwoOperationsOverlapOnWindows() throws Exception {
        AtomicInteger inside = new AtomicInteger();
        AtomicInteger overlaps = new AtomicInteger();
        AtomicInteger calls = new AtomicInteger();
        Kernels library = (Kernels) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Kernels.class}, (proxy, method, arguments) -> {
                    overlaps.addAndGet(inside.getAndIncrement());
                    calls.incrementAndGet();
                    Thread.sleep(3);
                    inside.decrementAndGet();
                    return null;
                });
        Kernels guarded = new OneCallAtATime(library);
        List<Callable<Object>> jobs = new ArrayList<>();
        for (Method method : Kernels.class.getDeclaredMethods()) {
            Object[] arguments = Arrays.stream(method.getParameterTypes())
                    .map(type -> type == boolean.class ? (Object) false : type.isPrimitive() ? (Object) 1 : null)
                    .toArray();
            for (int copy = 0; copy < 3 && arguments.length > 0; copy++) {
                jobs.add(() -> method.invoke(guarded, arguments));
            }
        }
        ExecutorService threads = Executors.newFixedThreadPool(3);
        for (Future<Object> job : threads.invokeAll(jobs)) {
            job.get();
        }
        threads.shutdown();
        assertThat(calls).hasValue(jobs.size());
        assertThat(overlaps).hasValue(0);
    }
}
