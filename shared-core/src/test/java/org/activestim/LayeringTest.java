package org.activestim;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.activestim.loop.Exposure;
import org.activestim.loop.Frame;
import org.activestim.loop.Guard;
import org.activestim.loop.Journal;
import org.activestim.loop.Rig;
import org.activestim.loop.Run;
import org.activestim.loop.Snapshot;
import org.activestim.loop.safety.Dose;
import org.activestim.loop.safety.DoseGuard;
import org.activestim.loop.safety.DoseLedger;
import org.activestim.results.ResultFolder;
import org.activestim.task.Progress;
import org.activestim.task.Threads;
import org.junit.jupiter.api.Test;

class LayeringTest {
    /** Each package may use only those before it. */
    private static final List<String> LAYERS = List.of(
            "task",
            "linalg",
            "recording",
            "formats",
            "response",
            "estimate",
            "design",
            "dynamics",
            "holography",
            "loop",
            "simulate",
            "results",
            "figure",
            "report",
            "workflow");

    private static final String BAYES = "org.activestim.estimate.bayes";
    private static final String LOOP = "org.activestim.loop";

    private static final String RESULTS = "org.activestim.results";

    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importUrl(Progress.class.getProtectionDomain().getCodeSource().getLocation());

    private static String[] packages(List<String> layers) {
        return layers.stream().map(layer -> "org.activestim." + layer + "..").toArray(String[]::new);
    }

    @Test
    void dataFlowsOneWay() {
        classes().should().resideInAnyPackage(packages(LAYERS)).check(CORE);
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(layer, layer + 1)))
                    .check(CORE);
        }
    }

    @Test
    void packagesFormNoCycle() {
        // The loop's released types are both its vocabulary and its entry points: theLoopHasItsCuts orders them.
        slices().matching("org.activestim.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(resideInAPackage(LOOP), resideInAPackage(LOOP + ".*"))
                .ignoreDependency(resideInAPackage(RESULTS), resideInAPackage(RESULTS + ".*"))
                .check(CORE);
    }

    @Test
    void resultsKeepFilesChecksAndAnalysisApart() {
        slices().matching(RESULTS + ".(*)").should().notDependOnEachOther().check(CORE);
        noClasses()
                .that()
                .resideInAPackage(RESULTS + ".*")
                .should()
                .dependOnClassesThat(belongToAnyOf(ResultFolder.class))
                .check(CORE);
        noClasses()
                .that()
                .resideInAnyPackage(RESULTS + ".checks", RESULTS + ".analysis")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.activestim.formats.npy", "org.activestim.formats.output")
                .check(CORE);
    }

    @Test
    void theModelsTermsKnowOnlyThoseBelowThem() {
        List<String> parts = List.of("data", "firing", "nuisance", "effects", "modes", "sparse", "planning");
        for (int part = 0; part < parts.size(); part++) {
            noClasses()
                    .that()
                    .resideInAPackage(BAYES + "." + parts.get(part))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(Stream.concat(
                                    Stream.of(BAYES),
                                    parts.stream().skip(part + 1).map(above -> BAYES + "." + above))
                            .toArray(String[]::new))
                    .check(CORE);
        }
    }

    @Test
    void threadsAreMadeInOnePlace() {
        // A shutdown hook is a thread that Java starts.
        noClasses()
                .that(not(belongToAnyOf(Threads.class, DoseGuard.class)))
                .should()
                .callConstructorWhere(target(owner(equivalentTo(Thread.class))))
                .check(CORE);
    }

    @Test
    void theLoopHasItsCuts() {
        Map<String, List<String>> mayUse = Map.of(
                "support", List.of(),
                "safety", List.of("support"),
                "imaging", List.of("support"),
                "journal", List.of("support", "imaging"),
                "decide", List.of("support", "imaging", "journal"),
                "drive", List.of("support", "safety", "imaging", "journal", "decide"));
        mayUse.forEach((part, used) -> noClasses()
                .that()
                .resideInAPackage(LOOP + "." + part)
                .should()
                .dependOnClassesThat(resideInAPackage(LOOP + ".*")
                        .and(not(resideInAnyPackage(Stream.concat(used.stream(), Stream.of(part))
                                .map(name -> LOOP + "." + name)
                                .toArray(String[]::new))))
                        .or(belongToAnyOf(Run.class, Guard.class, Journal.class, Snapshot.class)))
                .check(CORE));
    }

    @Test
    void decidingKnowsNoDevice() {
        noClasses()
                .that(resideInAnyPackage(LOOP + ".decide", LOOP + ".journal")
                        .or(belongToAnyOf(Dose.class, DoseLedger.class)))
                .should()
                .dependOnClassesThat(belongToAnyOf(Rig.class, Frame.class, Exposure.class)
                        .or(resideInAPackage("org.activestim.holography")))
                .check(CORE);
    }

    @Test
    void theCoreKnowsNoHost() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("ij..", "org.scijava..", "org.micromanager..", "mmcorej..", "javax.swing..")
                .check(CORE);
    }

    /** In the version that runs on Java 8, a slice of a chunked dataset is silently all zeros. */
    @Test
    void hdf5StaysBehindItsSeamAndIsNeverSliced() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.activestim.formats.hdf5")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.jhdf..")
                .check(CORE);
        assertThat(CORE.stream().flatMap(type -> type.getMethodCallsFromSelf().stream()))
                .filteredOn(call -> call.getTargetOwner().getName().startsWith("io.jhdf"))
                .isNotEmpty()
                .noneMatch(call -> call.getTarget().getFullName().endsWith("([J, [I)"));
    }

    @Test
    void matrixLibrariesStayBehindTheSeam() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.activestim.linalg..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.ejml..", "org.bytedeco..")
                .check(CORE);
    }
}
