<?xml version="1.0" encoding="UTF-8"?>
<!-- The Maven profile picks the container. ServerFiles, in liverecord-web's tests, sets the it.* properties. -->
<arquillian xmlns="http://jboss.org/schema/arquillian" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
            xsi:schemaLocation="http://jboss.org/schema/arquillian https://jboss.org/schema/arquillian/arquillian_1_0.xsd">

  <container qualifier="payara">
    <configuration>
      <property name="microJar">${server.home}</property>
      <property name="randomHttpPort">false</property>
      <property name="autoBindHttp">false</property>
      <!-- Clustering is off. With false here the adapter adds an option that makes Payara ignore nohazelcast. -->
      <property name="clusterEnabled">true</property>
      <property name="outputToConsole">false</property>
      <property name="cmdOptions">${server.jvm.args}</property>
      <property name="extraMicroOptions">--nohazelcast --disablephonehome --port ${it.port} --rootdir ${it.base} --prebootcommandfile ${root.dir}/servers/payara.txt --logproperties ${it.base}/logging.properties</property>
    </configuration>
  </container>

  <!-- PayaraServerContainer, in the same tests, runs this one. -->
  <container qualifier="payara-server"/>

  <container qualifier="wildfly">
    <configuration>
      <property name="jbossHome">${server.home}</property>
      <property name="yamlConfiguration">${root.dir}/servers/wildfly.yml</property>
      <!-- The full profile has messaging, for the message-driven bean of EarIT. -->
      <property name="serverConfig">standalone-full.xml</property>
      <property name="managementPort">${it.management.port}</property>
      <property name="outputToConsole">false</property>
      <property name="enableAssertions">false</property>
      <property name="startupTimeoutInSeconds">180</property>
      <property name="javaVmArguments">${server.jvm.args} -Djboss.server.log.dir=${it.base}/logs -Djboss.http.port=${it.port} -Djboss.https.port=0 -Djboss.server.data.dir=${it.base}/data -Djboss.management.http.port=${it.management.port}</property>
    </configuration>
  </container>

  <container qualifier="liberty">
    <configuration>
      <property name="wlpHome">${server.home}</property>
      <property name="usrDir">${it.base}</property>
      <property name="serverName">liverecord-it</property>
      <property name="httpPort">${it.port}</property>
      <property name="addLocalConnector">true</property>
      <property name="outputToConsole">false</property>
      <property name="serverStartTimeout">180</property>
      <property name="appDeployTimeout">180</property>
      <property name="appUndeployTimeout">60</property>
      <property name="javaVmArguments">${server.jvm.args} -Dhttp.port=${it.port} -javaagent:${it.base}/loopback-agent.jar -Djava.rmi.server.hostname=127.0.0.1</property>
    </configuration>
  </container>
</arquillian>
