package io.liverecord.internal.channel;

import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.stream.StreamNames;
import io.liverecord.internal.viewer.Caller;
import io.liverecord.internal.viewer.ChannelViewer;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs channels in CDI. */
public final class ChannelBeans implements ChannelContext {
    private final BeanManager manager;
    private final ChannelExtension extension;
    private final Deployment deployment;
    private final StreamFeeds feeds;
    private final Bean<?> controllers;

    ChannelBeans(BeanManager manager, ChannelExtension extension, Deployment deployment, StreamFeeds feeds) {
        this.feeds = feeds;
        this.manager = manager;
        this.extension = extension;
        this.deployment = deployment;
        this.controllers = Objects.requireNonNull(manager.resolve(manager.getBeans(RequestContextController.class)));
    }

    /** The viewer for whom a channel's code runs on this thread, if any does. */
    public static @Nullable Caller currentViewer() {
        return ChannelViewer.current();
    }

    @Override
    public Handle create(ChannelType channel) {
        return create(extension.bean(channel.type()), channel.type());
    }

    @Override
    public void run(Caller viewer, Runnable code) {
        Handle controller = create(controllers, RequestContextController.class);
        RequestContextController request = (RequestContextController) controller.instance();
        request.activate();
        try {
            ChannelViewer.runAs(viewer, code);
        } finally {
            request.deactivate();
            controller.destroy().run();
        }
    }

    @Override
    public StreamFeeds feeds() {
        return feeds;
    }

    @Override
    public String streamOf(ChannelType channel, Object entity) {
        return StreamNames.of(
                channel.name(),
                entity,
                deployment.catalog(),
                () -> Objects.requireNonNull(currentViewer()).tenant());
    }

    private <T> Handle create(Bean<T> bean, Class<?> type) {
        CreationalContext<T> creation = manager.createCreationalContext(bean);
        if (bean.getScope() != Dependent.class) {
            return new Handle(manager.getReference(bean, type, creation), creation::release);
        }
        T instance = bean.create(creation);
        return new Handle(instance, () -> bean.destroy(instance, creation));
    }
}
