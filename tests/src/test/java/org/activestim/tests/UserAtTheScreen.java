package org.activestim.tests;

import ij.IJ;
import ij.ImageJ;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Point;
import java.awt.Window;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.awt.event.MouseEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.swing.JComboBox;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JTextField;
import javax.swing.KeyStroke;

/** Works ImageJ's menus, dialogs and our explorer from inside its process, and prints what it sees for {@link WindowsIT}. */
public final class UserAtTheScreen {
    private final Path demo;

    private UserAtTheScreen(Path demo) {
        this.demo = demo;
    }

    public static void main(String[] arguments) {
        int status = 1;
        try {
            ImageJ.main(new String[] {"-port0"});
            Recorder recorder = Screen.ask(Recorder::new);
            UserAtTheScreen user = new UserAtTheScreen(Path.of(arguments[0]));
            user.fitsAfterTwoMistakes();
            user.explores();
            user.cancelsALongJob();
            user.runsAMacroWithAMistake();
            user.fitsAStackLargerThanMemory();
            System.out.println("recorded: " + recorder.getText());
            status = 0;
        } catch (Exception | AssertionError failure) {
            failure.printStackTrace();
        }
        Runtime.getRuntime().halt(status);
    }

    private void fitsAfterTwoMistakes() throws Exception {
        IJ.doCommand("ActiveStim Fit...");
        Window dialog = dialogWith("out");
        System.out.println("advanced in sight: "
                + Screen.ask(() -> Screen.named(dialog, "seed").orElseThrow().isShowing()));
        type(
                dialog,
                Map.of(
                        "suite2p",
                        demo.resolve("suite2p"),
                        "stimlog",
                        demo.resolve("stimlog.csv"),
                        "out",
                        demo,
                        "seed",
                        "1.5"));
        Screen.click(dialog, "OK");
        dismiss("must be a whole number");
        type(dialog, Map.of("seed", "2"));
        Screen.click(dialog, "OK");
        dismiss("already holds");
        Window again = dialogWith("out");
        type(again, Map.of("out", demo.resolve("new fit")));
        Screen.click(again, "OK");
        Screen.awaitTrue(
                "the recorded line", () -> Recorder.getInstance().getText().contains("ActiveStim Fit"));
        System.out.println("shown: " + (WindowManager.getImage("Connectivity") != null) + " "
                + (WindowManager.getWindow("Connections") != null));
        Screen.awaitTrue(
                "the Log to be uncovered",
                () -> Stream.of(
                                WindowManager.getImage("Connectivity").getWindow(),
                                WindowManager.getWindow("Connections"))
                        .noneMatch(result -> result.getBounds()
                                .intersects(WindowManager.getWindow("Log").getBounds())));

        // ImageJ records whichever command is current when a command's thread ends.
        Screen.awaitTrue(
                "the command to end",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getName().equals("ActiveStim Fit...")));
        IJ.doCommand("ActiveStim Fit...");
        Window later = dialogWith("out");
        System.out.println("remembered: " + textOf(later, "seed") + " "
                + Screen.ask(() -> Screen.named(later, "seed").orElseThrow().isShowing()));
        pressEscape(later);
    }

    private void explores() throws Exception {
        Screen.click(WindowManager.getImage("Connectivity").getWindow(), "Explore...");
        Screen.click(dialogWith("fit"), "OK"); // it is filled in with the last fit
        Window explorer = Screen.window(
                "the explorer", window -> Screen.titleOf(window).matches("ActiveStim Explorer: demo .*/new fit"));

        String pair = clickSomething(explorer, "drives", 0);
        System.out.println("map: " + pair + " selects " + choice(explorer, "roi"));
        pair = clickSomething(explorer, "drivenby", InputEvent.SHIFT_DOWN_MASK);
        System.out.println(
                "shift: " + pair + " selects " + choice(explorer, "stimulated") + " " + choice(explorer, "responder"));
        pair = clickSomething(explorer, "matrix", 0);
        System.out.println(
                "matrix: " + pair + " selects " + choice(explorer, "roi") + " " + choice(explorer, "responder"));

        Screen.click(explorer, "Design next block...");
        Window design = dialogWith("count");
        type(design, Map.of("count", "6", "groupsize", "4"));
        Screen.click(design, "OK");
        Screen.awaitTrue(
                "the groups",
                () -> Screen.named(explorer, "group").orElseThrow().isEnabled());
        EventQueue.invokeAndWait(
                () -> ((JComboBox<?>) Screen.named(explorer, "fdr").orElseThrow()).setSelectedItem("20%"));
        Screen.click(explorer, "Export all...");
        Screen.click(dialogWith("view"), "OK");
        Screen.awaitTrue("the export", () -> Recorder.getInstance().getText().contains("Export Views"));
        EventQueue.invokeAndWait(explorer::dispose);
    }

    private void cancelsALongJob() throws Exception {
        IJ.doCommand("ActiveStim Compare...");
        Window dialog = dialogWith("repeats");
        type(dialog, Map.of("neurons", "40", "repeats", "1000", "out", demo.resolve("cancelled")));
        Screen.click(dialog, "OK");
        Window progress = Screen.window(
                "progress", window -> Screen.button(window, "Cancel (Esc)").isPresent());
        pressEscape(progress);
        Screen.awaitTrue("the job to stop", () -> !progress.isShowing());
        System.out.println("left by the cancelled job: " + Files.exists(demo.resolve("cancelled")));
    }

    private void runsAMacroWithAMistake() throws Exception {
        Thread macro = new Thread(() -> IJ.runMacro("run('ActiveStim Fit...', 'colour=red'); print('went on');"));
        macro.start();
        Window error = Screen.window(
                "the macro's error", window -> Screen.textOf(window).contains("no key \"colour\""));
        // A click may be lost while the dialog is still opening, so it is repeated as a user would.
        for (int tries = 0; tries < 30 && macro.isAlive(); tries++) {
            if (error.isShowing()) {
                Screen.click(error, "OK");
            }
            macro.join(2000);
        }
        if (macro.isAlive()) {
            throw new AssertionError("The macro did not end: " + Arrays.toString(macro.getStackTrace()));
        }
        System.out.println("macro went on: " + String.valueOf(IJ.getLog()).contains("went on"));
    }

    private void fitsAStackLargerThanMemory() {
        String folder = ImageJInstall.folderArgument(demo);
        IJ.run("ActiveStim Open Movie...", "suite2p=[" + folder + "]");
        System.out.println("larger than memory: "
                + (IJ.getImage().getSizeInBytes() > Runtime.getRuntime().maxMemory()));
        IJ.run(
                "ActiveStim Fit Stack...",
                "suite2p=[" + folder + "] stimlog=[" + folder + "stimlog.csv] out=[" + folder + "stack]");
    }

    /** Points along the panel's middle row until the status line names a pair of two cells, and clicks there. */
    private static String clickSomething(Window explorer, String view, int modifiers) throws Exception {
        return Screen.await("something to click in " + view, () -> {
            Component panel = Screen.named(explorer, view).orElseThrow();
            JLabel status = (JLabel) Screen.named(explorer, "status").orElseThrow();
            for (Point at : pointsOf(panel)) {
                panel.dispatchEvent(new MouseEvent(panel, MouseEvent.MOUSE_MOVED, 0, 0, at.x, at.y, 0, false));
                String[] words = status.getText().split("[ :]");
                if (words[0].equals("ROI") && words[3].equals("ROI")) {
                    for (int kind : new int[] {MouseEvent.MOUSE_PRESSED, MouseEvent.MOUSE_RELEASED}) {
                        panel.dispatchEvent(
                                new MouseEvent(panel, kind, 0, modifiers, at.x, at.y, 1, false, MouseEvent.BUTTON1));
                    }
                    return Optional.of(words[1] + " to " + words[4]);
                }
            }
            return Optional.empty();
        });
    }

    private static List<Point> pointsOf(Component panel) {
        List<Point> points = new ArrayList<>();
        for (int y = panel.getHeight() / 3; y < panel.getHeight(); y += 7) {
            for (int x = 0; x < panel.getWidth(); x += 7) {
                points.add(new Point(x, y));
            }
        }
        return points;
    }

    private static Window dialogWith(String key) throws Exception {
        return Screen.window(
                "a dialog with " + key,
                window -> window instanceof JDialog && Screen.named(window, key).isPresent());
    }

    private static void dismiss(String words) throws Exception {
        Window message = Screen.window(
                "a message with " + words, window -> Screen.textOf(window).contains(words));
        System.out.println("told: " + words);
        Screen.click(message, "OK");
        Screen.awaitTrue("the message to close", () -> !message.isShowing());
    }

    private static void pressEscape(Window window) throws Exception {
        EventQueue.invokeAndWait(() -> ((JDialog) window)
                .getRootPane()
                .getActionForKeyStroke(KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0))
                .actionPerformed(null));
    }

    private static void type(Window dialog, Map<String, Object> texts) throws Exception {
        EventQueue.invokeAndWait(() -> texts.forEach(
                (key, text) -> ((JTextField) Screen.named(dialog, key).orElseThrow()).setText(text.toString())));
    }

    private static String textOf(Window dialog, String key) throws Exception {
        return Screen.ask(() -> ((JTextField) Screen.named(dialog, key).orElseThrow()).getText());
    }

    private static Object choice(Window window, String name) throws Exception {
        return Screen.ask(() -> ((JComboBox<?>) Screen.named(window, name).orElseThrow()).getSelectedItem());
    }
}
