package io.liverecord.it.harness;

import org.jboss.arquillian.container.spi.ContainerRegistry;
import org.jboss.arquillian.container.spi.client.container.DeployableContainer;
import org.jboss.arquillian.container.spi.context.ContainerContext;
import org.jboss.arquillian.container.spi.event.container.AfterStart;
import org.jboss.arquillian.container.spi.event.container.BeforeStop;
import org.jboss.arquillian.core.api.Instance;
import org.jboss.arquillian.core.api.annotation.Inject;
import org.jboss.arquillian.core.api.annotation.Observes;
import org.jboss.arquillian.core.spi.LoadableExtension;

/** Hands Arquillian's container to {@link Server}, because {@code @Deployment} would deploy once per test class. */
public class HarnessExtension implements LoadableExtension {
    @Override
    public void register(ExtensionBuilder builder) {
        // Arquillian reads arquillian.xml next, which needs the properties that this sets.
        ServerFiles.prepare();
        builder.observer(Lifecycle.class);
        if (ServerFiles.SERVER.equals("payara-server")) {
            builder.service(DeployableContainer.class, PayaraServerContainer.class);
        }
    }

    public static class Lifecycle {
        @Inject
        private Instance<ContainerContext> context;

        @Inject
        private Instance<ContainerRegistry> containers;

        public void started(@Observes AfterStart event) {
            Server.attach(containers.get().getContainers().get(0), context.get());
        }

        public void stopping(@Observes BeforeStop event) {
            Server.current().undeployShared();
        }
    }
}
