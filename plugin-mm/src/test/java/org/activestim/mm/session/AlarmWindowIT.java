package org.activestim.mm.session;

import static org.activestim.mm.Fixtures.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.awt.Frame;
import java.awt.GraphicsEnvironment;
import java.awt.event.WindowEvent;
import java.util.Arrays;
import java.util.Optional;
import javax.swing.JButton;
import javax.swing.JFrame;
import javax.swing.SwingUtilities;
import org.junit.jupiter.api.Test;

/** Needs a display, which the unit tests are run without. */
class AlarmWindowIT {
    @Test
    void staysOnTopUntilItsOwnButtonIsPressed() throws Exception {
        assumeFalse(GraphicsEnvironment.isHeadless(), "There is no display");
        AlarmWindow.raise("THE GATE DID NOT CLOSE");
        await("the alarm", () -> alarm().isPresent());
        JFrame frame = (JFrame) alarm().orElseThrow();
        assertThat(frame.isAlwaysOnTop()).isTrue();
        SwingUtilities.invokeAndWait(() -> frame.dispatchEvent(new WindowEvent(frame, WindowEvent.WINDOW_CLOSING)));
        assertThat(alarm()).isPresent();
        SwingUtilities.invokeAndWait(() -> ((JButton) frame.getContentPane().getComponent(1)).doClick(0));
        assertThat(alarm()).isEmpty();
    }

    private static Optional<Frame> alarm() {
        return Arrays.stream(Frame.getFrames())
                .filter(frame -> frame.isVisible() && frame.getTitle().equals(AlarmWindow.TITLE))
                .findAny();
    }
}
