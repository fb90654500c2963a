package org.activestim.tests;

import ij.gui.MultiLineLabel;
import java.awt.Button;
import java.awt.Component;
import java.awt.Container;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Label;
import java.awt.Window;
import java.awt.event.ActionEvent;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JLabel;

/** Finds and works the windows of the ImageJ in this process. */
final class Screen {
    private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(3);

    private Screen() {}

    /** Asks on Swing's thread until there is an answer. */
    static <T> T await(String what, Callable<Optional<T>> question) throws Exception {
        long start = System.nanoTime();
        while (System.nanoTime() - start < PATIENCE_NANOS) {
            Optional<T> answer = ask(question);
            if (answer.isPresent()) {
                return answer.get();
            }
            Thread.sleep(30);
        }
        throw new AssertionError("Still waiting for " + what + ", with these open: "
                + showing()
                        .map(window -> titleOf(window) + " (" + textOf(window) + ")")
                        .toList());
    }

    static void awaitTrue(String what, Callable<Boolean> condition) throws Exception {
        await(what, () -> condition.call() ? Optional.of(true) : Optional.empty());
    }

    static <T> T ask(Callable<T> question) throws Exception {
        FutureTask<T> task = new FutureTask<>(question);
        EventQueue.invokeLater(task);
        return task.get();
    }

    static Window window(String what, Predicate<Window> wanted) throws Exception {
        return await(what, () -> showing().filter(wanted).findFirst());
    }

    static Stream<Window> showing() {
        return Arrays.stream(Window.getWindows()).filter(Window::isShowing);
    }

    static String titleOf(Window window) {
        return window instanceof Dialog dialog
                ? dialog.getTitle()
                : window instanceof Frame frame ? frame.getTitle() : "";
    }

    static Stream<Component> partsOf(Component component) {
        Stream<Component> children = component instanceof Container container
                ? Arrays.stream(container.getComponents()).flatMap(Screen::partsOf)
                : Stream.empty();
        return Stream.concat(Stream.of(component), children);
    }

    static Optional<Component> named(Window window, String name) {
        return partsOf(window).filter(part -> name.equals(part.getName())).findFirst();
    }

    static Optional<Component> button(Window window, String text) {
        return partsOf(window)
                .filter(part -> (part instanceof AbstractButton swing && text.equals(swing.getText()))
                        || (part instanceof Button awt
                                && text.equals(awt.getLabel().trim())))
                .findFirst();
    }

    /** Does not wait, because the click may open a modal dialog. */
    static void click(Window window, String text) throws Exception {
        Component button = await("the button " + text, () -> button(window, text));
        EventQueue.invokeLater(() -> {
            if (button instanceof AbstractButton swing) {
                swing.doClick(0);
            } else {
                button.dispatchEvent(new ActionEvent(button, ActionEvent.ACTION_PERFORMED, text));
            }
        });
    }

    static String textOf(Window window) {
        return partsOf(window)
                .map(Screen::labelText)
                .filter(text -> !text.isBlank())
                .collect(Collectors.joining(" "));
    }

    private static String labelText(Component part) {
        if (part instanceof MultiLineLabel) {
            try {
                Field lines = MultiLineLabel.class.getDeclaredField("lines"); // it has no getter
                lines.setAccessible(true);
                return String.join(" ", (String[]) lines.get(part));
            } catch (ReflectiveOperationException changed) {
                throw new IllegalStateException(changed);
            }
        }
        return Objects.toString(
                part instanceof JLabel label ? label.getText() : part instanceof Label label ? label.getText() : "",
                "");
    }
}
