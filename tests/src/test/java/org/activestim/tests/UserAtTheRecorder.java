package org.activestim.tests;

import ij.IJ;
import ij.ImageJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import ij.plugin.frame.RoiManager;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Window;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JDialog;
import javax.swing.JTextField;

/** Runs every command from its dialog with the Recorder open, then runs what was recorded, for {@link RecorderIT}. */
public final class UserAtTheRecorder {
    private static final String RECORDING = "suite2p=~/suite2p, stimlog=~/stimlog.csv";

    /** The menu label of each command, and what is typed into its dialog. A tilde is the demo's folder. */
    static final List<String> SITTING = List.of(
            "Demo: circuit=hubs, neurons=20, count=60, repeats=0, out=~/out/demo",
            "Inspect: " + RECORDING + ", out=~/out/inspect",
            "Fit: " + RECORDING + ", out=~/out/fit",
            "Fit Batch: folder=~/out/batch, refit=true, estimator=leastsquares",
            "Explore: fit=~/out/fit",
            "Export Views: fit=~/out/fit, view=trials, out=~/out/export",
            "Design: count=5, out=~/out/design",
            "Analyse: out=~/out/analyse",
            "Change: before=~, after=~/out/fit, out=~/out/change",
            "Evoke: pattern=~/pattern.csv, out=~/out/evoke",
            "Predict: rois=1-3, out=~/out/predict",
            "Load ROIs: suite2p=~/suite2p",
            "Open Movie: suite2p=~/suite2p",
            "Fit Stack: " + RECORDING + ", estimator=leastsquares, out=~/out/fitstack",
            "Open Movie: suite2p=~/suite2p",
            "Difference Image: " + RECORDING + ", group=0",
            "Dynamics: " + RECORDING + ", rank=2, shrinkage=2, ranks=0, gruunits=0, out=~/out/dynamics",
            "Compare: circuit=hubs, neurons=12, modes=2, policies=random, count=30, groupsize=3, repeats=2, out=~/out/compare",
            "Replay: " + RECORDING + ", splits=2, out=~/out/replay",
            "Hologram: spots=~/spots.csv, width=64, height=64, out=~/out/hologram",
            "Rehearse: neurons=12, count=12, out=~/out/rehearse",
            "Serve: suite2p=~/suite2p, out=~/out/serve");

    private static final int SERVED_TRIALS = 8;
    private static final int FRAMES_PER_TRIAL = 20;

    private UserAtTheRecorder() {}

    public static void main(String[] arguments) {
        int status = 1;
        try {
            ImageJ.main(new String[] {"-port0"});
            Recorder recorder = Screen.ask(Recorder::new);
            Path demo = Path.of(arguments[0]);
            for (String entry : SITTING) {
                runFromDialog(entry.replace("~", demo.toString()));
            }
            System.out.println("matrices: "
                    + Screen.ask(() -> Screen.showing()
                            .map(Screen::titleOf)
                            .filter(title -> title.startsWith("Connectivity"))
                            .toList()));
            String macro = recorder.getText();
            System.out.println(macro);
            EventQueue.invokeAndWait(recorder::close);
            replay(macro, demo);
            status = 0;
        } catch (Exception | AssertionError failure) {
            failure.printStackTrace();
        }
        Runtime.getRuntime().halt(status);
    }

    private static void runFromDialog(String entry) throws Exception {
        String[] labelAndKeys = entry.split(": ", 2);
        String title = "ActiveStim " + labelAndKeys[0];
        IJ.doCommand(title + "...");
        Window dialog = Screen.window(
                title,
                window -> window instanceof JDialog && Screen.titleOf(window).equals(title));
        EventQueue.invokeAndWait(() -> {
            for (String key : labelAndKeys[1].split(", ", -1)) {
                String[] parts = key.split("=", 2);
                Component field = Screen.named(dialog, parts[0]).orElseThrow(() -> new AssertionError(key));
                if (field instanceof JComboBox<?> list) {
                    list.setSelectedItem(parts[1]);
                } else if (field instanceof JCheckBox box) {
                    box.setSelected(true);
                } else {
                    ((JTextField) field).setText(parts[1]);
                }
            }
        });
        Screen.click(dialog, "OK");
        if (title.endsWith("Serve")) {
            awaitUrl();
            // As when the user clicks the matrix before the job that makes it has ended.
            Recorder.record("selectImage", "Connectivity");
            playTheRig();
        }
        awaitEndOf(title, thread -> thread.getName().equals(title + "..."));
    }

    /** In an ImageJ with nothing open, and over the results of the recorded run. */
    private static void replay(String macro, Path demo) throws Exception {
        EventQueue.invokeAndWait(() -> {
            Arrays.stream(WindowManager.getIDList())
                    .mapToObj(WindowManager::getImage)
                    .forEach(ImagePlus::close);
            RoiManager.getInstance().reset();
        });
        IJ.log("\\Clear");
        Files.move(demo.resolve("out/serve"), demo.resolve("served")); // or it would resume
        Files.createFile(demo.resolve("replayed since"));
        Thread replay = new Thread(() -> IJ.runMacro(macro + "print('replayed to its end');"));
        replay.start();
        playTheRig();
        awaitEndOf("the replay", replay::equals);
        System.out.println("images: " + Arrays.toString(WindowManager.getImageTitles()));
        System.out.println(IJ.getLog());
    }

    private static void awaitEndOf(String what, Predicate<Thread> job) throws Exception {
        Screen.awaitTrue(what + " to end", () -> {
            requireNoComplaint();
            return Thread.getAllStackTraces().keySet().stream().noneMatch(job);
        });
    }

    private static void requireNoComplaint() {
        Screen.showing()
                .filter(window -> window instanceof Dialog dialog
                        && dialog.isModal()
                        && Screen.button(window, "Defaults").isEmpty())
                .forEach(window -> {
                    throw new AssertionError(Screen.titleOf(window) + ": " + Screen.textOf(window));
                });
    }

    private static String awaitUrl() throws Exception {
        return Screen.await("the URL", () -> {
            requireNoComplaint();
            return String.valueOf(IJ.getLog())
                    .lines()
                    .filter(line -> line.startsWith("http://127.0.0.1:"))
                    .findFirst();
        });
    }

    /** Gives a few groups to cells that are only noise, so that the Serve of this process can finish. */
    private static void playTheRig() throws Exception {
        String url = awaitUrl();
        HttpClient client = HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .version(HttpClient.Version.HTTP_1_1)
                .build();
        Random noise = new Random(1);
        for (int trial = 0; trial <= SERVED_TRIALS; trial++) {
            int first = trial * FRAMES_PER_TRIAL;
            List<List<Integer>> traces = Stream.generate(
                            () -> noise.ints(DemoFolder.CELLS, 90, 110).boxed().toList())
                    .limit(FRAMES_PER_TRIAL)
                    .toList();
            send(client, url + "/frames", "{\"first\": %d, \"traces\": %s}".formatted(first, traces));
            if (trial < SERVED_TRIALS) {
                String id = send(client, url + "/next?count=1", "").replaceAll("(?s).*\"id\":\\s*(\\d+).*", "$1");
                send(client, url + "/given", "{\"id\": %s, \"frame\": %d, \"duration\": 2}".formatted(id, first + 15));
            }
        }
        send(client, url + "/finish", "{}");
    }

    private static String send(HttpClient client, String url, String json) throws Exception {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url)).header("Content-Type", "application/json");
        HttpResponse<String> reply = client.send(
                (json.isEmpty() ? request : request.POST(HttpRequest.BodyPublishers.ofString(json))).build(),
                HttpResponse.BodyHandlers.ofString());
        if (reply.statusCode() != 200) {
            throw new AssertionError(url + ": " + reply.body());
        }
        return reply.body();
    }
}
