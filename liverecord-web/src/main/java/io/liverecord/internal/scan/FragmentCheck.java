package io.liverecord.internal.scan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.liverecord.internal.Mistakes;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;

/**
 * Fails a WAR whose web.xml keeps the server from starting our listeners. It would deploy, and have no socket. Some servers
 * then still run our initializer, and the others still tell our beans of the start, so both ask.
 */
@Dependent
public class FragmentCheck {
    private static final Pattern METADATA_COMPLETE =
            Pattern.compile("<web-app[^>]*metadata-complete\\s*=\\s*[\"']true");
    private static final Pattern INCLUDES_US = Pattern.compile("<others\\b|<name>\\s*liverecord_web\\s*</name>");

    void onStart(@Observes @Initialized(ApplicationScoped.class) ServletContext context) {
        run(context);
    }

    static void run(ServletContext context) {
        // The other WARs of an EAR do not have this class.
        if (context.getClassLoader().getResource(FragmentCheck.class.getName().replace('.', '/') + ".class") == null) {
            return;
        }
        String xml = webXml(context);
        if (METADATA_COMPLETE.matcher(xml).find()) {
            throw new Mistakes.Found(
                    "LiveRecord cannot start: with metadata-complete=\"true\" in web.xml, the server ignores"
                            + " the listeners of liverecord-web. Remove it. An <absolute-ordering> also limits what is scanned.");
        } else if (xml.contains("<absolute-ordering")
                && !INCLUDES_US.matcher(xml).find()) {
            throw new Mistakes.Found(
                    "LiveRecord cannot start: web.xml keeps the server from starting liverecord-web. Add"
                            + " <name>liverecord_cdi</name><name>liverecord_ejb</name><name>liverecord_web</name> to its"
                            + " <absolute-ordering>.");
        }
    }

    /** Without its comments. */
    private static String webXml(ServletContext context) {
        try (InputStream file = context.getResourceAsStream("/WEB-INF/web.xml")) {
            return file == null ? "" : new String(file.readAllBytes(), ISO_8859_1).replaceAll("(?s)<!--.*?-->", "");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
