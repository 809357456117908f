<?xml version="1.0" encoding="UTF-8"?>
<arquillian xmlns="http://jboss.org/schema/arquillian">
  <container qualifier="payara" default="true">
    <configuration>
      <property name="microJar">target/payara-micro.jar</property>
      <property name="randomHttpPort">false</property>
      <property name="autoBindHttp">false</property>
      <!-- Clustering is off. With false here the adapter adds an option that makes Payara ignore nohazelcast. -->
      <property name="clusterEnabled">true</property>
      <property name="cmdOptions">-XX:TieredStopAtLevel=1</property>
      <property name="extraMicroOptions">--nohazelcast --disablephonehome --prebootcommandfile payara.txt --port ${test.port}</property>
    </configuration>
  </container>
</arquillian>
