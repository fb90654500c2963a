package org.activestim.tests;

import ij.IJ;
import ij.ImageJ;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Robot;
import java.awt.Window;
import java.awt.datatransfer.DataFlavor;
import java.awt.datatransfer.Transferable;
import java.awt.event.MouseEvent;
import java.awt.image.BufferedImage;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import javax.swing.AbstractButton;
import javax.swing.JFileChooser;
import javax.swing.JFrame;
import javax.swing.JMenuItem;
import javax.swing.JTextArea;
import javax.swing.TransferHandler;

/**
 * Works the workbench from inside ImageJ's process, and prints what it sees for {@link WorkbenchIT}. It types nothing
 * but the choice of folder.
 */
public final class UserAtTheWorkbench {
    private final Path screenshots;
    private Window bench;
    private String experiment = "start";
    private int shots;

    private UserAtTheWorkbench(Path screenshots) throws Exception {
        this.screenshots = Files.createDirectories(screenshots);
        open();
    }

    /** The folder of the experiments, and that for the screenshots. */
    public static void main(String[] arguments) {
        int status = 1;
        try {
            ImageJ.main(new String[] {"-port0"});
            Recorder recorder = Screen.ask(Recorder::new);
            Path root = Path.of(arguments[0]);
            UserAtTheWorkbench user = new UserAtTheWorkbench(Path.of(arguments[1]));
            user.look("empty");
            user.choosesAGoodRecording(root.resolve("good"));
            user.dropsALogThatCountsFromOne(root.resolve("from one"));
            user.comesBack();
            user.fitsAShiftedLogRegardless(root.resolve("late"));
            Files.writeString(root.resolve("recorded.ijm"), recorder.getText(), StandardCharsets.ISO_8859_1);
            status = 0;
        } catch (Exception | AssertionError failure) {
            failure.printStackTrace();
        }
        Runtime.getRuntime().halt(status);
    }

    private void open() throws Exception {
        IJ.doCommand("ActiveStim Workbench");
        bench = Screen.window("the workbench", window -> Screen.titleOf(window).startsWith("ActiveStim Workbench"));
        System.out.println("size: " + bench.getWidth() + " x " + bench.getHeight());
    }

    private void choosesAGoodRecording(Path folder) throws Exception {
        begin("good");
        Screen.click(bench, "Choose folder...");
        Window dialog =
                Screen.window("the chooser", window -> Screen.titleOf(window).equals("The folder of an experiment"));
        EventQueue.invokeAndWait(() -> Screen.partsOf(dialog)
                .filter(JFileChooser.class::isInstance)
                .map(JFileChooser.class::cast)
                .forEach(chooser -> {
                    chooser.setSelectedFile(folder.toFile());
                    chooser.approveSelection();
                }));
        awaitFolder(folder);
        press("Next: Check", "check");
        fromTheCheckOn();
        press("5  Explore", "");
        leavesOutACellAndATrial();
        Screen.click(bench, "Help");
        Window help = Screen.window("the help", window -> Screen.titleOf(window).equals("Help: Verdict"));
        look("help");
        Screen.click(help, "OK");
    }

    private void dropsALogThatCountsFromOne(Path folder) throws Exception {
        begin("from-one");
        drop(folder);
        press("Next: Check", "check");
        press("Set firstroi=1", "cured");
        fromTheCheckOn();
    }

    private void comesBack() throws Exception {
        begin("again");
        Screen.click(bench, "Close");
        Screen.awaitTrue("it to close", () -> !bench.isShowing());
        open();
        press("Go to its verdict", "verdict");
        press("3  Fit", "fit");
    }

    private void fitsAShiftedLogRegardless(Path folder) throws Exception {
        begin("late");
        drop(folder);
        press("Next: Check", "check");
        press("Next: Fit", "");
        press("Fit now", "rejected");
        press("Next: Explore", "explore");
        press("Back", "");
        press("Set shifttrials=1", "cured");
    }

    private void fromTheCheckOn() throws Exception {
        press("Next: Fit", "fit");
        press("Fit now", "verdict");
        press("Next: Explore", "explore");
        press("Next: Analyse", "analyse");
        press("Analyse now", "analysed");
        press("Next: Design", "design");
        press("Design now", "designed");
    }

    private void leavesOutACellAndATrial() throws Exception {
        Screen.awaitTrue("a trial to click", () -> {
            Component trials = Screen.named(bench, "trials").orElseThrow();
            for (int kind : new int[] {MouseEvent.MOUSE_MOVED, MouseEvent.MOUSE_PRESSED, MouseEvent.MOUSE_RELEASED}) {
                trials.dispatchEvent(
                        new MouseEvent(trials, kind, 0, 0, trials.getWidth() / 2, trials.getHeight() / 2, 1, false));
            }
            return Screen.textOf(bench).contains("Click to draw it");
        });
        for (String kind : List.of("Trial ", "ROI ")) {
            Screen.click(bench, "Leave out...");
            JMenuItem item = Screen.await(
                    "the menu",
                    () -> Screen.showing()
                            .flatMap(Screen::partsOf)
                            .filter(part -> part instanceof JMenuItem entry
                                    && entry.isShowing()
                                    && entry.getText().startsWith(kind))
                            .map(JMenuItem.class::cast)
                            .findFirst());
            System.out.println("left out: " + item.getText());
            EventQueue.invokeAndWait(() -> {
                item.doClick(0);
                item.getParent().setVisible(false);
            });
        }
        look("leaving-out");
        press("Fit again", "left-out");
    }

    private void drop(Path folder) throws Exception {
        Transferable files = new Transferable() {
            @Override
            public DataFlavor[] getTransferDataFlavors() {
                return new DataFlavor[] {DataFlavor.javaFileListFlavor};
            }

            @Override
            public boolean isDataFlavorSupported(DataFlavor flavor) {
                return DataFlavor.javaFileListFlavor.equals(flavor);
            }

            @Override
            public Object getTransferData(DataFlavor flavor) {
                return List.of(folder.toFile());
            }
        };
        EventQueue.invokeAndWait(() ->
                ((JFrame) bench).getTransferHandler().importData(new TransferHandler.TransferSupport(bench, files)));
        awaitFolder(folder);
    }

    private void awaitFolder(Path folder) throws Exception {
        Screen.awaitTrue("the folder", () -> Screen.titleOf(bench).endsWith("/" + folder.getFileName()));
        look("folder");
    }

    private void begin(String name) {
        experiment = name;
        shots = 0;
    }

    /** Waits for the job that the button starts. An empty name takes no look. */
    private void press(String label, String name) throws Exception {
        AbstractButton button = (AbstractButton) Screen.await(
                "the button " + label, () -> Screen.button(bench, label).filter(Component::isEnabled));
        EventQueue.invokeAndWait(() -> button.doClick(0));
        Screen.awaitTrue(
                "the job of " + label,
                () -> !Screen.named(bench, "progress").orElseThrow().isVisible());
        if (!name.isEmpty()) {
            look(name);
        }
    }

    private void look(String name) throws Exception {
        Thread.sleep(Long.getLong("activestim.settleMillis", 100)); // only the screenshot depends on it
        String words = Screen.ask(() -> Screen.textOf(bench) + " "
                + Screen.partsOf(bench)
                        .filter(JTextArea.class::isInstance)
                        .map(part -> ((JTextArea) part).getText())
                        .collect(Collectors.joining(" ")));
        String drawn = Screen.ask(() -> Screen.partsOf(bench)
                .map(Component::getName)
                .filter(Objects::nonNull)
                .collect(Collectors.joining(",")));
        System.out.println("<<" + experiment + " " + name + ">> " + words.replace('\n', ' ') + " [" + drawn + "]");
        BufferedImage shot = new Robot().createScreenCapture(bench.getBounds());
        ImageIO.write(
                shot,
                "png",
                screenshots
                        .resolve("%s-%02d-%s.png".formatted(experiment, ++shots, name))
                        .toFile());
    }
}
