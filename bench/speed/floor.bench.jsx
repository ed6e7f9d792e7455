/** @jest-environment jsdom */
import { play } from '../players/floor';
import { timeWorkloads } from './time';

timeWorkloads('floor', play);
